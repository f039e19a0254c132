C     p8000: status 8
C     p8000: stderr unit 5: REWIND needs a file, not standard input
C     p8000: stdout In MAIN, line
      READ (5,10) I
      REWIND 5
   10 FORMAT (I1)
      END
