      FUNCTION F(X)
      DIMENSION A(2,2)
      LOGICAL L
      COMPLEX C
      G(Y) = Y + 1
      H(Y) = H(Y)
C     p8000: error at -1
C     p8000: stderr `H` cannot call itself
      X = A
C     p8000: error at -1
C     p8000: stderr `A` is an array, and needs subscripts here
      X = A(1)
C     p8000: error at -1
C     p8000: stderr `A` needs 2 subscripts, not 1
      B(1) = 0
C     p8000: error at -1
C     p8000: stderr `B` is not an array
      X = B(1) + B(2)
      X = X(1)
C     p8000: error at -1
C     p8000: stderr `X` is a variable, not an array or a function
      X = F(X)
C     p8000: error at -1
C     p8000: stderr `F` cannot call itself
      X = G(1., 2.)
C     p8000: error at -1
C     p8000: stderr `G` takes 1 argument, not 2
      DONE = X .GT. 0
C     p8000: error at -1
C     p8000: stderr its first letter makes it REAL
      X = L + 1
C     p8000: error at -1
C     p8000: stderr must be a number, but this is LOGICAL
      L = I .AND. L
C     p8000: error at -1
C     p8000: stderr an operand of `.AND.` must be logical
      L = C .LT. C
C     p8000: error at -1
C     p8000: stderr must be integer or real, but this is COMPLEX
      C = C ** X
C     p8000: error at -1
C     p8000: stderr a complex power needs an integer exponent
      X = SQRT(2)
C     p8000: error at -1
C     p8000: stderr FLOAT makes an integer real
      I = IABS(X)
C     p8000: error at -1
C     p8000: stderr `ABS` is the function for REAL
      X = ATAN2(X)
C     p8000: error at -1
C     p8000: stderr `ATAN2` takes 2 arguments, not 1
      CALL S(SQRT)
C     p8000: error at -1
C     p8000: stderr `EXTERNAL SQRT` lets it be an argument
      I = 5HFIVES
C     p8000: error at -1
C     p8000: stderr holds only 4 characters
      RETURN 1
C     p8000: error at -1
C     p8000: stderr only a subroutine can have alternate returns
      END
