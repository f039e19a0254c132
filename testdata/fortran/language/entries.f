C     ENTRIES SHARE THEIR DUMMIES AND THEIR RESULT.
      DIMENSION K(2,3)
      DATA K /11, 21, 12, 22, 13, 23/
      CALL TABLE(K, 2, 3, TOTAL)
      CALL FETCH(2, 3, I)
      CALL FETCH(1, 2, J)
      CALL BUMP
      CALL BUMP
      WRITE (6,10) I, J, K(1,1), TOTAL
      A = SCALE(2.5)
      B = AGAIN(4.)
      N = IBITS(1.)
      WRITE (6,20) A, B, N
   10 FORMAT (3I6, F6.1)
   20 FORMAT (2F6.1, Z10)
      END
      SUBROUTINE TABLE(K, M, N, /TOTAL/)
      DIMENSION K(M,N)
      TOTAL = 0
      RETURN
      ENTRY FETCH(I, J, KIJ)
      KIJ = K(I,J)
      ENTRY BUMP
      K(1,1) = K(1,1) + N
      TOTAL = TOTAL + 1
      RETURN
      END
      FUNCTION SCALE(FACTOR)
      X = 1
      ENTRY AGAIN(X)
      SCALE = X * FACTOR
      RETURN
      ENTRY IBITS(X)
      IBITS = 0
      AGAIN = X
      RETURN
      END
