C     REWIND, BACKSPACE AND ENDFILE ON EACH RECORD FORMAT.
C     p8000: dd FT01F001=@scratch
C     p8000: dd FT02F001=two.txt,recfm=FB,lrecl=20,blksize=60
C     p8000: dd FT03F001=@scratch,recfm=VB,lrecl=24,blksize=50
C     p8000: dd FT04F001=@scratch,recfm=U,blksize=20
C     p8000: dd FT08F001=eight.txt,recfm=F,lrecl=20,blksize=20
      DIMENSION NUNIT(5), K(10)
      DATA NUNIT /1, 2, 3, 4, 8/
      DO 90 IU = 1, 5
      N = NUNIT(IU)
      DO 10 I = 1, 10
   10 WRITE (N,100) I
C     BACKWARDS, STRAIGHT AFTER WRITING.
      DO 20 I = 1, 10
      BACKSPACE N
      READ (N,100) K(I)
   20 BACKSPACE N
      WRITE (6,110) N, K
C     A WRITE IN THE MIDDLE DROPS THE REST.
      READ (N,100) (K(I), I = 1, 4)
      I = 55
      WRITE (N,100) I
      CALL SHOW(N)
C     BACK OVER THE END, TO EXTEND.
      BACKSPACE N
      I = 66
      WRITE (N,100) I
      END FILE N
      CALL SHOW(N)
C     ENDFILE CUTS OFF.
      REWIND N
      READ (N,100) (K(I), I = 1, 3)
      END FILE N
      CALL SHOW(N)
C     A NEW START.
      REWIND N
      WRITE (N,100) N
      CALL SHOW(N)
   90 CONTINUE
      STOP
  100 FORMAT (I20)
  110 FORMAT (1X, I2, 1H:, 10I3)
      END
      SUBROUTINE SHOW(N)
      DIMENSION K(11)
      REWIND N
      DO 10 M = 1, 11
   10 READ (N,100,END=20) K(M)
   20 M = M - 1
      WRITE (6,110) N, (K(I), I = 1, M)
      RETURN
  100 FORMAT (I20)
  110 FORMAT (1X, I2, 1H:, 11I3)
      END
