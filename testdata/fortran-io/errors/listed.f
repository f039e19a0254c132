C     p8000: status 8
C     p8000: stderr unit 5, record 1, columns 3-5: 'two' is not a number
C     p8000: stdout In MAIN, line
      READ (5,*) I, X
      END
