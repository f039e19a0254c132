C     A PROGRAM THAT ASKS ABOUT INTERRUPTIONS GOES ON AFTER THEM.
      REAL*8 D
      CALL SET(ZERO, BIG, NONE)
      CALL DVCHK(I)
      X = -3. / ZERO
      CALL DVCHK(J)
      CALL DVCHK(K)
      Y = ZERO / ZERO
      WRITE (6,10) I, J, K, X, Y
      K = 7 / NONE
      CALL DVCHK(I)
      D = BIG
      D = D * D
      CALL OVERFL(J)
      CALL OVERFL(K)
      WRITE (6,10) I, J, K, D
      X = 1. / BIG / BIG
      CALL OVERFL(I)
      WRITE (6,10) I, I, I, X
      STOP
   10 FORMAT (3I3, 2E15.6)
      END
      SUBROUTINE SET(ZERO, BIG, NONE)
      ZERO = 0
      BIG = 1E60
      NONE = 0
      RETURN
      END
