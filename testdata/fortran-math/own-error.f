C     ERRMON REPORTS AN ERROR OF THE PROGRAM'S OWN.
C     p8000: status 8
C     p8000: stderr error 302 passed over in MAIN: TOO COLD
C     p8000: stdout FIRST 0 -5.0
C     p8000: stdout THEN 1  5.0
C     p8000: stderr run-time error in MAIN: error 302: TOO COLD
      EXTERNAL WARM
      DIMENSION MESSAG(3)
      DATA MESSAG /8, 'TOO ', 'COLD'/, T /-5./
      CALL ERRMON(MESSAG, ICODE, 302, T)
      WRITE (6,10) ICODE, T
      CALL ERRSET(302, 3, 0, 0, WARM)
      CALL ERRMON(MESSAG, ICODE, 302, T)
      WRITE (6,20) ICODE, T
      CALL ERRMON(MESSAG, ICODE, 302, T)
   10 FORMAT (' FIRST', I2, F5.1)
   20 FORMAT (' THEN', I2, F5.1)
      END
      SUBROUTINE WARM(ICODE, NUMBER, T)
      T = -T
      ICODE = 1
      END
