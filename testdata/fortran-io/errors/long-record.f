C     p8000: status 8
C     p8000: stderr unit 1, record 1: it is too long for the data set
C     p8000: stdout In MAIN, line
C     p8000: dd FT01F001=@scratch,recfm=FB,lrecl=8
      WRITE (1,10)
   10 FORMAT ('NINE WIDE')
      END
