C p8000: with tally.pas remember.pas
C p8000: status 8
C p8000: stderr tally.pas:12: run-time error in TALLY
C p8000: stdout N        = 0                  P
C p8000: stdout Called from INNER, line 12
C p8000: stdout Called from MAIN, line 7
      CALL INNER(0)
      STOP
      END
      SUBROUTINE INNER(N)
      INTEGER TALLY
      N=TALLY(.TRUE.,N)
      RETURN
      END
