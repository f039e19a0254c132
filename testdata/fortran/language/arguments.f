C     WHAT A SUBPROGRAM SEES OF ITS ARGUMENTS, AND WHAT IT KEEPS.
      EXTERNAL TWICE, SQRT, SHOW
      COMMON KOM
      DIMENSION M(6), NAME(2)
      INTEGER*2 H, HALF
      LOGICAL*1 SMALL, B
      COMPLEX*16 Z, TURN
      DATA M /1, 2, 3, 4, 5, 6/
C     SCALARS ARE COPIED IN. THOSE THAT CHANGE GO BACK IN THEIR ORDER.
      I = 1
      CALL BOTH(I, I)
      KOM = 1
      CALL COPY(KOM, J)
      K = KOM
      CALL PLACE(KOM, L)
      WRITE (6,10) I, J, K, L, KOM
C     THE VARIABLE IS FETCHED AFTER THE FUNCTION HAS CHANGED IT.
      I = 10
      J = I + NEXT(I)
      K = NEXT(I) + NEXT(I) * 100
      CALL BOTH(I + 0, M(I - 10))
      WRITE (6,10) I, J, K, M(3)
      DO 5 I = 1, 4
      J = 0
      CALL PICK(I - 1, &1, J, &2)
      J = J + 1
    1 J = J + 10
    2 J = J + 100
      K = KOUNT(0)
    5 WRITE (6,10) J, K
      X = APPLY(TWICE, 3.) + APPLY(SQRT, 16.)
      CALL PASS(SHOW, 'LITERAL!')
      H = -7
      H = HALF(H)
      B = SMALL(H)
      Z = TURN((1.D0,2.D0))
      WRITE (6,20) X, H, B, Z
   10 FORMAT (5I6)
   20 FORMAT (F6.1, I4, L2, 2F6.1)
      END
      SUBROUTINE BOTH(I, J)
      I = I + 10
      J = J + 100
      RETURN
      END
      SUBROUTINE COPY(I, J)
      COMMON KOM
      KOM = 2
      J = I
      RETURN
      END
      SUBROUTINE PLACE(/I/, J)
      COMMON KOM
      KOM = 3
      J = I
      RETURN
      END
      FUNCTION NEXT(I)
      I = I + 1
      NEXT = I
      RETURN
      END
      SUBROUTINE PICK(N, *, J, *)
      J = 1000
      IF (N .EQ. 0) RETURN
      RETURN N
      END
      FUNCTION KOUNT(I)
      DATA N /0/
      IF (N .EQ. 0) LAST = 5
      N = N + 1
      LAST = LAST * 2
      KOUNT = LAST + N
      RETURN
      END
      FUNCTION APPLY(F, X)
      APPLY = F(X)
      RETURN
      END
      FUNCTION TWICE(X)
      TWICE = X + X
      RETURN
      END
      SUBROUTINE PASS(P, TEXT)
      EXTERNAL P
      DIMENSION TEXT(1)
      CALL LAST(P, TEXT)
      RETURN
      END
      SUBROUTINE LAST(P, TEXT)
      DIMENSION TEXT(1)
      CALL P(TEXT, 2)
      RETURN
      END
      SUBROUTINE SHOW(TEXT, N)
      DIMENSION TEXT(N)
      WRITE (6,10) TEXT
   10 FORMAT (1X, 2A4)
      RETURN
      END
      INTEGER FUNCTION HALF*2(H)
      INTEGER*2 H
      HALF = H / 2
      RETURN
      END
      LOGICAL FUNCTION SMALL*1(H)
      INTEGER*2 H
      SMALL = H .LT. 0
      RETURN
      END
      COMPLEX FUNCTION TURN*16(Z)
      COMPLEX*16 Z
      TURN = Z * (0.D0,1.D0)
      RETURN
      END
