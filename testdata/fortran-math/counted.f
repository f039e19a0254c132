C     THE COUNTS OF ERRORS AND MESSAGES, THE TRACEBACK, AND THE RANGE.
C     p8000: status 8
C     p8000: stderr counted.f:18: error 251 passed over in MAIN: SQRT of
C     p8000: stderr a negative number: -1.0
C     p8000: stderr error 251 occurred 4 times
C     p8000: stdout Error 252: EXP of a number above
C     p8000: stdout In the library routine EXP
C     p8000: stdout ROOT 3 1.732
C     p8000: stdout ENTRY 04010241
C     p8000: stderr run-time error in MAIN: SQRT of a negative number: -4
      DIMENSION K(2)
      CALL ERRSET(251, 4, 1, 1, 0, 252)
      CALL ERRSET(252, 0, 0, 2)
      X = 200.
      X = EXP(X)
      DO 10 I = 1, 9
      CALL ERRSAV(251, K)
      X = SQRT(FLOAT(-I))
   10 WRITE (6,20) I, X, K(1)
   20 FORMAT (' ROOT', I2, F6.3, ' ENTRY', Z9)
      END
