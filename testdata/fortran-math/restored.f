C     ERRSTR PUTS BACK WHAT ERRSAV FOUND: THE ERROR IS FATAL AGAIN.
C     p8000: status 8
C     p8000: stdout PASSED 2.0
C     p8000: stderr run-time error in MAIN: SQRT of a negative number: -9
      DIMENSION K(2)
      DATA X, Y /-4., -9./
      CALL ERRSAV(251, K)
      CALL ERRSET(251, 256, -1, 1)
      WRITE (6,10) SQRT(X)
      CALL ERRSTR(251, K)
      WRITE (6,10) SQRT(Y)
   10 FORMAT (' PASSED', F4.1)
      END
