      SUBROUTINE GREET
      WRITE (6,10)
      STOP 5
   10 FORMAT (' HELLO')
      END
