C     LISTS, FORMATS AND THE STATEMENTS THAT MOVE A FILE.
C     p8000: dd FT08F001=work
      DIMENSION K(2,3), FMT(5), X(4)
      INTEGER OUT
      COMPLEX C
      DATA OUT /6/
      READ 10, N, (X(I), I = 1, N)
      PRINT 20, N, (X(I), I = 1, N), I
      READ (5,30) FMT
      READ (5,FMT) ((K(I,J), J = 1, 3), I = 1, 2)
      CALL PUT(K, 2, 3, FMT, OUT)
      C = (1.5, -2.5)
      WRITE (8) K, C
      WRITE (8) N
      END FILE 8
      REWIND 8
      READ (8) I, J
      BACKSPACE 8
      READ (8) (L, M = 1, 6), A, B
      READ (8) M
      READ (8,END=1) M
      STOP 1
    1 WRITE (OUT,40) I, J, L, M, A, B
      N = 0
    2 READ (5,50,END=3,ERR=4) I, J
      N = N + I * J
      GO TO 2
    3 WRITE (6,60) N
    4 STOP
   10 FORMAT (I2, 4F4.1)
   20 FORMAT (I3, 1P2E11.2, 0PF6.2, -1PF6.2, T50, I2)
   30 FORMAT (5A4)
   40 FORMAT (2(I4, 1(1X, I3)) / 2G12.3)
   50 FORMAT (I3 / I3)
   60 FORMAT (' SUM', I5)
      END
      SUBROUTINE PUT(K, M, N, FMT, IUNIT)
      DIMENSION K(M,N), FMT(1)
      WRITE (IUNIT,FMT) K
      RETURN
      END
