      DIMENSION A(3)
      REAL*8 PI
      DATA NAME /'TOO LONG'/
C     p8000: warning at -1
C     p8000: stderr only 4 of these 8 characters fit
      PI = 3.141592653589793
C     p8000: warning at -1
C     p8000: stderr this constant is cut to single precision
      TOTAL = 1E99
C     p8000: warning at -1
C     p8000: stderr too large for floating point
      A(1) = TOTL
C     p8000: warning at -1
C     p8000: stderr did you mean `TOTAL`?
      DO 10 I = 1.5
C     p8000: warning at -1
C     p8000: stderr this assigns to a variable `DO10I`
      A(2) = 1.0 + 2.0 + 3.0 + 4.0 + 5.0 + 6.0 + 7.0 + 8.0 + 9.0 + 10.00+ 11.0
C     p8000: warning at -1
C     p8000: stderr this is beyond column 72
      A(3) =                                                       1234567.0
C     p8000: warning at -1
      STOP
   10 A(4) = 0
C     p8000: warning at -1
C     p8000: stderr this element is outside the array `A`
      CALL S(1, 2)
C     p8000: warning at -1
C     p8000: stderr `S` has 1 argument, but is given 2
      CALL S(1)
C     p8000: warning at -1
C     p8000: stderr this is INTEGER, but `S` takes REAL for `X`
      X = HALF(1.)
C     p8000: warning at -1
C     p8000: stderr `HALF` is REAL here, but the function is INTEGER
      END
      SUBROUTINE S(X)
      Y = X
      END
      INTEGER FUNCTION HALF(X)
      HALF = X / 2
      END
