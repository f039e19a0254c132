C     p8000: status 8
C     p8000: stderr unit 1, record 1: the list is longer than the record
C     p8000: stdout In MAIN, line
C     p8000: dd FT01F001=@scratch
      WRITE (1) I
      REWIND 1
      READ (1) I, J
      END
