C     AN EXIT ROUTINE GETS NO EXITS OF ITS OWN, AND HAS A TRACEBACK.
C     p8000: status 8
C     p8000: stdout INNER 2.0
C     p8000: stderr run-time error in AGAIN: ALOG of a number
C     p8000: stdout Called from AGAIN, line 14
      EXTERNAL AGAIN
      DATA X /-4./
      CALL ERRSET(251, 0, 0, 2, AGAIN)
      Y = SQRT(X)
      WRITE (6,10) Y
   10 FORMAT (2F5.1)
      END
      SUBROUTINE AGAIN(ICODE, NUMBER, X)
      Y = SQRT(X)
      WRITE (6,10) Y
   10 FORMAT (' INNER', F4.1)
      X = ALOG(X)
      END
