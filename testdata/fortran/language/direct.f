C     DIRECT ACCESS, WITH AND WITHOUT A FORMAT.
C     p8000: dd FT08F001=squares
C     p8000: dd FT09F001=names
      DEFINE FILE 8(10,2,U,NEXT), 9(4,8,E,LINE)
      DO 1 I = 1, 10
      K = I * I
    1 WRITE (8'11-I) I, K
      FIND (8'3)
      READ (8'NEXT) I, J
      READ (8'NEXT,ERR=2) K, L
      WRITE (9'2,10) J, L
      READ (9'LINE-1,20) M
      WRITE (6,10) I, J, K, L, M, NEXT, LINE
    2 STOP
   10 FORMAT (7I4)
   20 FORMAT (4X, I4)
      END
