C     p8000: flags --check-subscripts
C     p8000: status 8
C     p8000: stdout SUM 21.
C     p8000: stderr subscript of V out of range: 0 is not in 1..*
C     A LAST DIMENSION OF 1 OR * HAS NO UPPER BOUND IN OTHERS' STORAGE.
      COMMON A(2,3)
      DIMENSION E(1)
      EQUIVALENCE (A, E)
      DO 10 I = 1, 6
   10 E(I) = I
      CALL ADD(A, A, A, 2)
      END
      SUBROUTINE ADD(V, W, X, M)
      DIMENSION V(1), W(M,*), X(1,1)
      S = V(1) + V(2) + W(1,2) + W(2,2) + X(5,1) + X(1,6)
      WRITE (6,10) S
   10 FORMAT (' SUM', F4.0)
      WRITE (6,10) V(M - 2)
      END
