C     THE O DESCRIPTOR, IN A FORMAT STATEMENT AND IN AN ARRAY.
C     p8000: status 8
C     p8000: stdout A     10 0777 37777777777 ** 177776 10106000000
C     p8000: stdout B   511    -1    56   1.5
C     p8000: stdout C  777 70
C     p8000: stdout D 404300000000000000000
C     p8000: stderr record 3, columns 1-3: '128' is not an octal number
      INTEGER*2 H
      REAL*8 D
      DIMENSION FORM(3), K(2)
      DATA FORM /'(2H ', 'C,o5', ',O3)'/, H /-2/, D /1.5D0/
      WRITE (6,10) 8, 0, 511, -1, 64, H, 1.5
   10 FORMAT (2H A, O7, O2, O3, O12, 1X, O2, O7, O12)
      READ (5,20) K, H, X
   20 FORMAT (O4, O11, O3, O11)
      WRITE (6,30) K, H, X
   30 FORMAT (2H B, 3I6, F6.1)
      WRITE (6,FORM) K(1), H
      READ (5,40) I
      WRITE (6,50) D
      READ (5,40) I
   40 FORMAT (O3)
   50 FORMAT (2H D, O22)
      END
