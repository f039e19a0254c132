C     FITS C(1) + C(2)*X + ... + C(M)*X**(M-1) TO N POINTS BY LEAST
C     SQUARES. M IS AT MOST 10.
      SUBROUTINE POLFIT(X, Y, N, C, M, SINGUL)
      IMPLICIT REAL*8 (A-H, O-Z)
      LOGICAL SINGUL
      DIMENSION X(N), Y(N), C(M), A(10,10)
      DO 20 I = 1, M
        C(I) = 0
        DO 10 J = 1, M
   10     A(I,J) = 0
        DO 20 K = 1, N
          C(I) = C(I) + Y(K) * POWER(X(K), I - 1)
          DO 20 J = 1, M
   20       A(I,J) = A(I,J) + POWER(X(K), I + J - 2)
      SINGUL = .TRUE.
      CALL SOLVE(A, 10, C, M, &30)
      SINGUL = .FALSE.
   30 RETURN
      END
C
C     X**N, WHICH IS 1 EVEN FOR 0**0.
      DOUBLE PRECISION FUNCTION POWER(X, N)
      DOUBLE PRECISION X
      POWER = 1
      IF (N .GT. 0) POWER = X ** N
      RETURN
      END
C
C     REPLACES B BY THE SOLUTION OF A*X = B, FOR A POSITIVE DEFINITE A.
C     TAKES THE ALTERNATE RETURN IF A IS NOT THAT.
      SUBROUTINE SOLVE(A, LDA, B, N, *)
      DOUBLE PRECISION A(LDA,N), B(N), F
      DO 20 K = 1, N
        IF (A(K,K) .LE. 0) RETURN 1
        DO 20 I = 1, N
          IF (I .EQ. K) GO TO 20
          F = A(I,K) / A(K,K)
          DO 10 J = K, N
   10       A(I,J) = A(I,J) - F * A(K,J)
          B(I) = B(I) - F * B(K)
   20 CONTINUE
      DO 30 I = 1, N
   30   B(I) = B(I) / A(I,I)
      RETURN
      END
C
C     PRINTS EACH POINT BESIDE THE VALUE OF THE POLYNOMIAL.
      SUBROUTINE REPORT(X, Y, N, C, M)
      IMPLICIT REAL*8 (A-H, O-Z)
      DIMENSION X(N), Y(N), C(M)
      WRITE (6,30)
      DO 20 K = 1, N
        FITTED = 0
        DO 10 I = 1, M
   10     FITTED = FITTED * X(K) + C(M + 1 - I)
   20   WRITE (6,40) X(K), Y(K), FITTED
      RETURN
   30 FORMAT (6X, 1HX, 7X, 1HY, 4X, 6HFITTED)
   40 FORMAT (F8.1, F8.1, F9.2)
      END
