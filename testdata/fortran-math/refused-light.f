C     p8000: status 8
C     p8000: stdout Called from MAIN, line 4
C     p8000: stderr SLITET of a light that is not in 1..4: 0
      CALL SLITET(0, J)
      STOP
      END
