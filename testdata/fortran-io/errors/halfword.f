C     p8000: status 8
C     p8000: stderr '32768' is too large
C     p8000: stdout In MAIN, line
      INTEGER*2 H
      READ (5,10) H
   10 FORMAT (I5)
      END
