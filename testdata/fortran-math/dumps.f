C     PDUMP IN EVERY FORMAT, THEN DUMP, WHICH STOPS THE PROGRAM. THE
C     ADDRESSES DEPEND ON THE LINK, SO THEY ARE NOT COMPARED.
C     p8000: stdout FFFFFFFF  FFFFFFFE  FFFFFFFD
C     p8000: stdout F  T  F  T  F
C     p8000: stdout -100   -200   -300
C     p8000: stdout -9         -10
C     p8000: stdout -11         -12
C     p8000: stdout 0.50000000E 00   0.25000000E 00
C     p8000: stdout 0.1250000000000000D 00
C     p8000: stdout 0.30000000E 01  -0.40000000E 01
C     p8000: stdout 0.5000000000000000D 01   0.6000000000000000D 01
C     p8000: stdout SOME TEXT HERE
C     p8000: stdout E2D6D4C5  40E3C5E7
      INTEGER I(12), TEXT(4) /'SOME', ' TEX', 'T HE', 'RE  '/
      INTEGER*2 H(3) /-100, -200, -300/
      LOGICAL*1 B(5) /.FALSE., .TRUE., .FALSE., .TRUE., .FALSE./
      LOGICAL L /.TRUE./
      REAL X(2) /0.5, 0.25/
      REAL*8 D /0.125D0/
      COMPLEX C /(3.0, -4.0)/
      COMPLEX*16 W /(5D0, 6D0)/
      DO 1 K = 1, 12
    1 I(K) = -K
      CALL PDUMP(I(1), I(3), 0, B(1), B(5), 1, L, L, 2, H(1), H(3), 3)
      CALL PDUMP(I(12), I(1), 4, X(1), X(2), 5, D, D, 6, C, C, 7)
      CALL PDUMP(W, W, 8, TEXT(1), TEXT(4), 9)
      CALL DUMP(TEXT(1), TEXT(2))
      STOP 1
      END
