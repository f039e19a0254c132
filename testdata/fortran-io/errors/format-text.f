C     p8000: status 8
C     p8000: stderr the format in the array is wrong at character 5
C     p8000: stdout In MAIN, line
      DIMENSION FORM(2)
      READ (5,10) FORM
      WRITE (6,FORM) I, J
   10 FORMAT (2A4)
      END
