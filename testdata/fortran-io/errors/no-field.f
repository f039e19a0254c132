C     p8000: status 8
C     p8000: stderr unit 6: the FORMAT has no field for a list item
C     p8000: stdout In MAIN, line
      WRITE (6,10) I
   10 FORMAT (' TEXT')
      END
