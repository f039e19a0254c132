C     p8000: status 12
C     p8000: stderr there is no main program
      SUBROUTINE ALONE(X)
      X = 1
      END
