C     THE PARM WORD GIVES EVERY ERROR IBM'S STANDARD OPTIONS.
C     p8000: flags --parm OWN,fixup
C     p8000: status 8
C     p8000: stderr error 209 passed over in MAIN: real division by zero
C     p8000: stderr error 209 occurred 9 times
C     p8000: stdout  9 3.0 5.0
C     p8000: stderr run-time error in MAIN: SQRT of a negative
C     p8000: stderr number: -1.000000000000000E+01
      COMMON ZERO
      ZERO = 0.
      DO 10 I = 1, 20
      IF (I .LT. 10) Y = FLOAT(I - 4) / ZERO
      X = SQRT(FLOAT(-I))
   10 WRITE (6,20) I, X, Y
   20 FORMAT (I3, 2F4.1)
      END
