C     p8000: status 8
C     p8000: stderr unit 1: unformatted records need RECFM=VS or VBS
C     p8000: stdout In MAIN, line
C     p8000: dd FT01F001=@scratch,recfm=FB
      WRITE (1) I
      END
