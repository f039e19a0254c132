C     THE DEBUG FACILITY. FORTRAN G'S DECK PRINTS THE SAME.
      DIMENSION A(3), M(2,2)
      INTEGER*2 H
      COMMON /BLOCK/ A, PAST
      A(1) = 0
      PAST = 0
    1 DO 10 I = 1, 2
   10 M(I,2) = I
      READ (5,100) H, A(2), M
  100 FORMAT (I2, F3.1, 4I2)
C     ONLY THE WHOLE DISTANCE IS CHECKED, SO M(3,1) PASSES.
   20 IF (H .GT. 0) J = M(H,1) + A(H+1)
      CALL FILL(A, 2, J)
      N = TWICE(.25)
C     A JUMP TO A STATEMENT RUNS ITS PACKET TOO.
   30 N = N + 1
      IF (N .LT. 2) GO TO 30
   40 N = 99
   50 STOP
      DEBUG INIT, SUBCHK, TRACE, SUBTRACE
      AT 1
      TRACE ON
      AT 30
      DISPLAY N, H
      DO 31 K = 1, 2
   31 CONTINUE
      AT 40
      TRACE OFF
      GO TO 50
      END
      SUBROUTINE FILL(B, N, J)
      DIMENSION B(N)
      B(N+1) = 7
      J = 1
      ENTRY IDLE
    5 RETURN
      DEBUG INIT(B, J), SUBCHK(B), SUBTRACE, UNIT(6)
      END
      FUNCTION TWICE(X)
    7 TWICE = X + X
      CALL IDLE
      RETURN
      DEBUG TRACE
      END
