C     ERRSET LETS A PROGRAM PASS OVER SO MANY ERRORS.
C     p8000: status 8
C     p8000: stdout PASSED 103
C     p8000: stdout QUOTIENT 6.0
C     p8000: stdout In the library routine ERRTRA
C     p8000: stderr unit 5, record 2, columns 1-3: '4?6' is not an integer
      CALL ERRSET(209, 256, -1, 1)
      CALL ERRSET(215, 2, -1, 1)
      READ (5,10) I, X, Y
      WRITE (6,20) I
      X = X / Y
      WRITE (6,30) X
      CALL ERRTRA
      READ (5,10) I
      STOP
   10 FORMAT (I3, 2F2.0)
   20 FORMAT (' PASSED', I4)
   30 FORMAT (' QUOTIENT', F4.1)
      END
