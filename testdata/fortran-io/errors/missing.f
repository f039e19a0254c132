C     p8000: status 8
C     p8000: stderr unit 9: its DD FT09F001 is missing
C     p8000: stderr add --dd FT09F001=PATH
C     p8000: stdout In MAIN, line
      WRITE (9) I
      END
