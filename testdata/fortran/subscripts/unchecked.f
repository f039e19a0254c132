C     PASCAL'S OPTION LETTERS DO NOT TURN THE CHECKS ON.
C     p8000: flags --option T+
C     p8000: stdout FOUND 7
      COMMON K(2), L
      L = 7
      I = 3
      WRITE (6,10) K(I)
   10 FORMAT (' FOUND', I2)
      END
