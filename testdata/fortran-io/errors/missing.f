C     p8000: status 8
C     p8000: stderr unit 9: its DD is missing: add --dd FT09F001=PATH
C     p8000: stdout In MAIN, line
      WRITE (9) I
      END
