C     p8000: status 8
C     p8000: stdout Error: unit 5
C     p8000: stderr '200000' is too large
      INTEGER*2 H
      READ (5,10) H
   10 FORMAT (O6)
      END
