C     p8000: status 8
C     p8000: stderr unit 5, record 2, columns 3-5: ' 4X' is not an integer
C     p8000: stdout In MAIN, line
      READ (5,10) I, J, K, L
   10 FORMAT (I2, I3)
      END
