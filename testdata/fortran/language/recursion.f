C     p8000: status 8
C     p8000: stderr FORTRAN has no recursion
C     p8000: stdout termination log
      CALL PING
      END
      SUBROUTINE PING
      CALL PONG
      END
      SUBROUTINE PONG
      COMMON /CALLS/ N
      DATA N /0/
      N = N + 1
      IF (N .LT. 3) CALL PING
      END
