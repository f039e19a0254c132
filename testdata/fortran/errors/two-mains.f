      STOP
      END
      X = 1
C     p8000: error at -1
C     p8000: stderr this starts a second main program
      END
