C     LIST-DIRECTED INPUT AND OUTPUT.
      REAL*8 D
      INTEGER*2 H
      LOGICAL L, M
      COMPLEX C
      DIMENSION K(14), NAME(3)
      DATA K /14*-1/
      READ (5,*) I, X, D, H, L, M, C
      WRITE (6,*) I, X, D
      PRINT *, 'H =', H, L, M, C
      READ *, K
      PRINT *, K
      READ (5,*) NAME, I
      WRITE (6,10) NAME, I
      PRINT *
      READ (5,*,ERR=20) I
      STOP 1
   20 READ (5,*,END=30) I, J
      STOP 2
   10 FORMAT (1X, 3A4, I3)
   30 STOP
      END
