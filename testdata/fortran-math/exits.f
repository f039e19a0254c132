C     EXIT ROUTINES CORRECT THE DATA, AND MAY USE THE LIBRARY.
C     THE EXPECTED OUTPUT IS THAT OF FORTRAN G WITH FORTLIB.
      EXTERNAL ROOT, POWER, TURN, LIGHT, RESULT, DIGIT
      COMPLEX*16 Z
      COMMON KALLS
      DATA X /-4./, ZERO /0./, N /-2/, Z /(0D0,0D0)/, BIG /1E60/
      KALLS = 0
      CALL ERRSET(251, 0, -1, 1, ROOT)
      CALL ERRSET(242, 0, -1, 1, POWER)
      CALL ERRSET(283, 0, -1, 1, TURN)
      CALL ERRSET(216, 0, -1, 1, LIGHT)
      CALL ERRSET(215, 0, -1, 1, DIGIT)
      CALL ERRSET(207, 0, -1, 1, RESULT, 209)
      Y = SQRT(X)
      WRITE (6,10) KALLS, Y, X
      Y = ZERO ** N
      WRITE (6,10) N, Y, ZERO
      Z = CDLOG(Z)
      WRITE (6,10) KALLS, Z
      CALL SLITE(2)
      CALL SLITET(7, J)
      READ (5,20) I
      WRITE (6,10) J
      WRITE (6,10) I
      Y = BIG * BIG + 1.
      WRITE (6,10) KALLS, Y
      Y = 1. / BIG / BIG + 2.
      WRITE (6,10) KALLS, Y
      Y = X / ZERO + 3.
      WRITE (6,10) KALLS, Y
      CALL ERRSET(251, 0, 0, 0, 1)
      Y = SQRT(X)
      WRITE (6,10) KALLS, Y
      STOP
   10 FORMAT (I5, 2F9.3)
   20 FORMAT (I3)
      END
      SUBROUTINE ROOT(ICODE, NUMBER, X)
      COMMON KALLS
      KALLS = KALLS + 1
      WRITE (6,10) NUMBER, X, ICODE
   10 FORMAT (' EXIT', I4, F6.1, I3)
      X = 9. * COSH(0.)
      ICODE = 1
      RETURN
      END
      SUBROUTINE POWER(ICODE, NUMBER, X, N)
      X = 2.
      N = N - 1
      ICODE = 1
      RETURN
      END
      SUBROUTINE TURN(ICODE, NUMBER, Z)
      COMPLEX*16 Z
      Z = Z + (0D0,1D0)
      ICODE = 1
      RETURN
      END
      SUBROUTINE LIGHT(ICODE, NUMBER, I)
      I = I - 5
      ICODE = 1
      RETURN
      END
      SUBROUTINE DIGIT(ICODE, NUMBER, C)
      LOGICAL*1 C, SEVEN
      DATA SEVEN /'7'/
      C = SEVEN
      ICODE = 1
      RETURN
      END
      SUBROUTINE RESULT(ICODE, NUMBER, D)
      REAL*8 D
      COMMON KALLS
      KALLS = KALLS + 1
      D = NUMBER
      ICODE = 1
      RETURN
      END
