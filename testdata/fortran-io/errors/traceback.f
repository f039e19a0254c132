      SUBROUTINE SOLVE(X)
      REAL*8 X
      CALL ROOT(X)
      END
      SUBROUTINE ROOT(X)
      REAL*8 X
      X = DSQRT(X)
      END
