C     STATEMENT FUNCTIONS, AND FUNCTIONS WITH THE LIBRARY'S NAMES.
      LOGICAL INSIDE
      EXTERNAL ABS
      COMPLEX SQ, C
      AREA(R) = PI * R ** 2
      RING(R, X) = AREA(R) - AREA(X)
      IHALF(X) = X / 2
      INSIDE(I, J) = I .GT. 0 .AND. I .LE. J
      SQ(C) = C * C
      SQRT(X) = X + 1
      NOISY(I) = NEXT(N) + I + I
      PI = 3
      X = 100
      A = RING(2., 1.) + X
      I = IHALF(AREA(1.))
      C = SQ(SQ((1.,1.)))
      B = SQRT(3.)
      N = 0
      J = NOISY(NEXT(N))
      IF (INSIDE(I, 1)) WRITE (6,10) A, I, C, B, J, N
      A = ABS(-1.)
      I = DIM(1., 2.)
      B = ERF(1.)
      J = MAX(1, 2)
      WRITE (6,10) A, I, B, B, B, J
   10 FORMAT (F7.1, I4, 3F7.1, 2I4)
      END
      FUNCTION NEXT(N)
      N = N + 1
      NEXT = N
      RETURN
      END
      FUNCTION ABS(X)
      ABS = 11
      RETURN
      END
      FUNCTION DIM(X, Y)
      DIM = 22
      RETURN
      END
      FUNCTION ERF(X)
      ERF = 33
      RETURN
      END
      FUNCTION MAX(I, J)
      MAX = 44
      RETURN
      END
