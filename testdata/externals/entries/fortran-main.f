C     PASCAL KEEPS ITS GLOBALS, AND ITS LAST LINE IS ENDED AFTER STOP.
C p8000: with tally.pas remember.pas
C p8000: status 3
      INTEGER TALLY
      N=1
      DO 10 I=1,3
      WRITE (6,20) N
   10 K=TALLY(I.EQ.1,N)
      J=2147483647
      IF (J+K .LT. 0) STOP 3
      STOP
   20 FORMAT (' FORTRAN HAS',I2)
      END
