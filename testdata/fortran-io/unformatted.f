C     UNFORMATTED RECORDS THAT SPAN BLOCKS, READ IN PART AND BACKWARDS.
C     p8000: dd FT01F001=one.bin
C     p8000: dd FT02F001=two.bin,recfm=VBS,lrecl=96,blksize=250
      DIMENSION K(700)
      REAL*8 D
      INTEGER*2 H
      LOGICAL*1 B
      COMPLEX C
      DO 90 N = 1, 2
      D = 1.25D0
      H = -7
      B = .TRUE.
      C = (1.5, -2.5)
      WRITE (N) D, H, B, C
      DO 20 M = 1, 700, 99
      DO 10 I = 1, M
   10 K(I) = M + I
   20 WRITE (N) M, (K(I), I = 1, M)
      WRITE (N) K
      REWIND N
      D = 0
      H = 0
      B = .FALSE.
      C = 0
      READ (N) D, H, B, C
      WRITE (6,100) D, H, B, C
   30 READ (N,END=40) M
      WRITE (6,110) M
      GO TO 30
   40 BACKSPACE N
      BACKSPACE N
      DO 50 J = 1, 8
      BACKSPACE N
      READ (N) M, (K(I), I = 1, M)
      BACKSPACE N
   50 WRITE (6,110) M, K(1), K(M)
   90 CONTINUE
      STOP
  100 FORMAT (F6.2, I3, L2, 2F5.1)
  110 FORMAT (3I5)
      END
