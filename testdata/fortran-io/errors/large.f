C     p8000: status 8
C     p8000: stderr is too large: its blanks count as zeros
C     p8000: stdout In MAIN, line
      READ (5,10) X
   10 FORMAT (F8.2)
      END
