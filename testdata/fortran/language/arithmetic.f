C     MIXED MODE, CONSTANTS AND POWERS, BIT FOR BIT.
      IMPLICIT REAL*8 (D), COMPLEX (C), COMPLEX*16 (Z), INTEGER*2 (H)
      DATA X, Y, D, I, J, H /1.1, -2.7, 3.3D0, 7, -2, 300/
      DATA C, Z /(1.1,-2.3), (0.7D0,1.9D0)/
C     A CONSTANT IS CUT, AND ITS FORM ALONE GIVES ITS PRECISION.
      D1 = 0.1
      D2 = 0.1D0
      D3 = 1.2345678
      D4 = 1.234567D-50
      WRITE (6,20) D1, D2, D3, D4
C     EACH OPERATION HAS THE TYPE OF ITS WIDER OPERAND.
      D1 = X * Y
      D2 = X * Y + D
      D3 = I / J * X
      D4 = X * I / J
      WRITE (6,20) D1, D2, D3, D4
      I1 = Y
      I2 = -I / J
      I3 = H * H
      H1 = I3
      I4 = 2147483647
      I4 = I4 + I
      I5 = 65539 * 65539
      X1 = 123456789 + I
      WRITE (6,10) I1, I2, I3, H1, I4, I5, X1
      X1 = Y ** 2
      X2 = Y ** 3
      X3 = Y ** 5
      X4 = Y ** 6
      X5 = -X ** 4
      WRITE (6,10) X1, X2, X3, X4, X5
      I1 = J ** 9
      I2 = I ** J
      I3 = 2 ** 3 ** 2
      I4 = J ** I
      I5 = H ** 0
      WRITE (6,30) I1, I2, I3, I4, I5
      X1 = X ** I
      X2 = X ** J
      X3 = I ** X
      D1 = D ** X
      D2 = D ** 10
      WRITE (6,40) X1, X2, X3, D1, D2
      C1 = C * C - X
      C2 = I + C * Y
      C3 = -C
      X1 = C
      I1 = Z * 10
      Z1 = C * D
      Z2 = Z * C + 1
      WRITE (6,10) C1, C2, C3, X1, I1
      WRITE (6,20) Z1, Z2
      C1 = C / (2.,1.)
      C2 = X / C
      Z1 = Z ** 3
      Z2 = Z / C
      C3 = C ** J
      WRITE (6,40) C1, C2, C3, Z1, Z2
   10 FORMAT (8Z9)
   20 FORMAT (4Z17)
   30 FORMAT (5I8)
   40 FORMAT (6F12.3)
      END
