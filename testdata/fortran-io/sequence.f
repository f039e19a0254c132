C     AFTER THE END OF A FILE COMES THE UNIT'S NEXT DD.
C     p8000: dd FT08F001=first.txt
C     p8000: dd FT08F002=second.txt
C     p8000: dd FT03F001=-
      DO 20 N = 1, 2
      DO 10 I = 1, 2
   10 WRITE (8,100) N, I
   20 END FILE 8
      REWIND 8
      DO 40 N = 1, 2
   30 READ (8,100,END=40) J, K
      WRITE (6,100) J, K
      GO TO 30
   40 WRITE (3,110) N
      REWIND 8
      READ (8,100) J, K
      WRITE (6,100) J, K
      STOP
  100 FORMAT (2I3)
  110 FORMAT (' END OF FILE', I2)
      END
