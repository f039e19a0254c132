C     p8000: status 8
C     p8000: stderr add --dd FT09F002=PATH
C     p8000: stdout In MAIN, line
C     p8000: dd FT09F001=@scratch
      END FILE 9
      WRITE (9) I
      END
