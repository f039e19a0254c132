C     p8000: status 8
C     p8000: stderr there is no unit 100
C     p8000: stdout In MAIN, line
      N = 100
      REWIND N
      END
