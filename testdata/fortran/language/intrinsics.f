C     THE FUNCTIONS THAT ARE COMPILED IN LINE, AND THE LIBRARY'S NAMES.
      IMPLICIT REAL*8 (D), COMPLEX (C), COMPLEX*16 (Z), INTEGER*2 (H)
      DIMENSION X(6), K(8), R(8), D(6)
      DATA X /2.75, -2.75, .5, -7.25, 16777216., -3.E20/
      DO 10 I = 1, 6
      A = X(I)
      DA = A * 1001.D0
      R(1) = ABS(A)
      R(2) = AINT(A)
      R(3) = AMOD(A, 1.7)
      R(4) = SIGN(1.5, A)
      R(5) = DIM(A, 1.)
      R(6) = AMAX1(A, 1., -A)
      R(7) = AMIN1(A, 1.)
      R(8) = SNGL(DA)
      D(1) = DABS(DA)
      D(2) = DSIGN(DA, -1.D0)
      D(3) = DMAX1(DA, DBLE(A))
      D(4) = DMIN1(DA, 0.D0)
      IF (I .GT. 4) R(3) = 0.
   10 WRITE (6,40) R, (D(J), J = 1, 4)
      DO 20 I = 1, 4
      N = IFIX(X(I) * 4.)
      K(1) = IABS(N) + 100 * ISIGN(3, N)
      K(2) = MOD(N, 4) + 100 * MOD(N, -8)
      K(3) = IDIM(N, 2)
      K(4) = MAX0(N, 0, 5) + 100 * MIN0(N, 3)
      K(5) = MAX1(X(I), 1.5) + 100 * MIN1(X(I), 1.5)
      K(6) = INT(X(I)) + 100 * IDINT(X(I) * 3.D0)
      K(7) = HFIX(X(I))
      K(8) = AMAX0(N, 1) / 2 + AMIN0(N, 1) / 2 + FLOAT(N) + DFLOAT(N)
      DA = DMOD(N * 1.D10, 7.D0)
   20 WRITE (6,50) K, DA
      C = CONJG(CMPLX(3., X(4)))
      Z = DCONJG(DCMPLX(1.D0, 2.D0))
      A = REAL(C) - AIMAG(C)
      B = CABS(C)
      DA = CDABS(Z)
      C = CSQRT(C) + CEXP(C) / 100 + CLOG(C)
      Z = CDSQRT(Z) * CDSIN(Z)
      WRITE (6,60) A, B, DA, C, Z
      A = .5
      R(1) = SQRT(A) + EXP(A) + ALOG(A) + ALOG10(A)
      R(2) = SIN(A) + COS(A) + TAN(A) + COTAN(A)
      R(3) = ARSIN(A) + 2 * ARCOS(A) + ATAN(A) + ATAN2(A, -1.)
      R(4) = SINH(A) + COSH(A) + TANH(A)
      R(5) = ERF(A) + 2 * ERFC(A) + GAMMA(A) + ALGAMA(A)
      R(6) = DSQRT(2.D0) + DATAN2(1.D0, 2.D0) + DLGAMA(5.D0)
      WRITE (6,60) (R(I), I = 1, 6)
   40 FORMAT (8Z9 / 4Z18)
   50 FORMAT (8I7, F6.1)
   60 FORMAT (7F10.3)
      END
