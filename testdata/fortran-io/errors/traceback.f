      SUBROUTINE SOLVE(X)
      CALL ROOT(X)
      END
      SUBROUTINE ROOT(X)
      REAL*8 X
      X = DSQRT(X)
      END
