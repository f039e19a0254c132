C     DIRECT ACCESS, OVER SEVERAL TRACKS.
C     p8000: dd FT08F001=numbers.bin
C     p8000: dd FT09F001=cards.txt
      DIMENSION K(25)
      INTEGER*2 NEXT9
      DEFINE FILE 8(500,10,U,NEXT8), 9(6,12,E,NEXT9)
      DO 10 J = 1, 500
      I = 501 - J
      M = I * I
   10 WRITE (8'I) I, M
      DO 20 I = 1, 500, 83
      READ (8'I) J, M
   20 WRITE (6,100) J, M, NEXT8
C     A LONG LIST GOES ON IN THE NEXT RECORDS.
      DO 30 I = 1, 25
   30 K(I) = I
      WRITE (8'7) K
      WRITE (6,100) NEXT8
      READ (8'9) (K(I), I = 1, 7)
      WRITE (6,100) (K(I), I = 1, 7)
      FIND (8'200)
      READ (8'NEXT8) J
      WRITE (6,100) J, NEXT8
      WRITE (9'4,110) (I, I = 1, 5)
      WRITE (9'1,110) J
      READ (9'5,110) I, J, M
      WRITE (6,100) I, J, M, NEXT9
      STOP
  100 FORMAT (7I7)
  110 FORMAT (2I6)
      END
