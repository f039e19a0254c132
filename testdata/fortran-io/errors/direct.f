C     p8000: status 8
C     p8000: stderr unit 1, record 4: DEFINE FILE gives only the records 1 to 3
C     p8000: stdout In MAIN, line
C     p8000: dd FT01F001=@scratch
      DEFINE FILE 1(3,1,U,NEXT)
      WRITE (1'3) I, J
      END
