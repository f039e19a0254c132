C     p8000: status 8
C     p8000: stderr unit 6: a function in the list does input or output
C     p8000: stdout In NOISY, line 10
C     p8000: stdout Called from MAIN, line 6
      DIMENSION K(1)
      WRITE (6,10) K(NOISY(1))
   10 FORMAT (I2)
      END
      FUNCTION NOISY(N)
      WRITE (6,10)
      NOISY = N
      RETURN
   10 FORMAT (' NOISE')
      END
