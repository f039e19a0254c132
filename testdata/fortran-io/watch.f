C     IBM'S FORTRAN G MADE WATCH.OBJ OF THIS.
      SUBROUTINE WATCH(B, N)
      DIMENSION B(N), K(2)
      LOGICAL L
      COMPLEX C
    5 L = .TRUE.
      C = (1.5, 0.)
      DO 10 I = 1, 2
   10 K(I) = -I
      WRITE (6,100) (K(I), I = 1, 2)
      B(2) = 2.5
      I = N + 1
   20 IF (B(I) .EQ. 0) L = .FALSE.
   30 RETURN
  100 FORMAT (' LINE', 2I3)
      DEBUG TRACE, SUBTRACE, INIT(L, C, K, B), SUBCHK
      AT 5
      TRACE ON
      AT 20
      DISPLAY I, K
      AT 30
      TRACE OFF
      END
