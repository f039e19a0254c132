C     A LOGICAL IS TRUE UNLESS IT IS 0, AND .NOT. GIVES THE OPPOSITE.
      LOGICAL L, R(8), NO, SAME, OTHER, X
      LOGICAL*1 B, BYTES(4), S(2)
      INTEGER CASES(6), TAKEN(8)
      EQUIVALENCE (L, K, BYTES(1)), (B, BYTES(4))
      DATA CASES /0, 1, -1, 2, 254, 256/, NO /.FALSE./
      OTHER(X) = .NOT. X
      DO 20 I = 1, 6
      K = CASES(I)
      DO 10 J = 1, 8
   10 TAKEN(J) = 0
      IF (L) TAKEN(1) = 1
      IF (.NOT. L) TAKEN(2) = 1
      IF (I .GT. 0 .AND. L) TAKEN(3) = 1
      IF (.NOT. (I .GT. 0 .AND. L)) TAKEN(4) = 1
      IF (SAME(L) .AND. .NOT. NO) TAKEN(5) = 1
      IF (NO .OR. .NOT. SAME(L)) TAKEN(6) = 1
      IF (B) TAKEN(7) = 1
      IF (.NOT. B) TAKEN(8) = 1
      R(1) = L
      R(2) = .NOT. L
      R(3) = L .AND. .NOT. NO
      R(4) = .NOT. (L .OR. I .LT. 0)
      R(5) = .NOT. (.NOT. L)
      R(6) = OTHER(L)
      R(7) = L .OR. .NOT. L
      R(8) = L .AND. .NOT. L
      S(1) = .NOT. B
      S(2) = .NOT. L
   20 WRITE (6,30) K, TAKEN, R, S
   30 FORMAT (I5, 4(I2,I1), 5(L2,L1))
      END
      LOGICAL FUNCTION SAME(L)
      LOGICAL L
      SAME = L
      END
