C     p8000: status 8
C     p8000: stderr column 11: '3' is one value too many
C     p8000: stdout In MAIN, line
      DIMENSION K(2)
      NAMELIST /N/ K
      READ (5,N)
      END
