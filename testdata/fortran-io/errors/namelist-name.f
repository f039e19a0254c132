C     p8000: status 8
C     p8000: stderr record 1, columns 10-11: 'JJ' is not a name of the NAMELIST
C     p8000: stdout In MAIN, line
      NAMELIST /N/ I, J
      READ (5,N)
      END
