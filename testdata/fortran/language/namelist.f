C     NAMELIST INPUT AND OUTPUT.
      DIMENSION K(2,2,2), X(3)
      LOGICAL FLAG
      INTEGER*2 H
      NAMELIST /SET/ N, K, X, FLAG, H /COUNT/ N
      DATA K, X /8*0, 3*0./
      N = 1
      H = 0
    1 READ (5,SET,END=2)
      WRITE (6,10) N, K, X, FLAG, H
      N = N + 1
      GO TO 1
    2 WRITE (6,COUNT)
   10 FORMAT (9I3, 3F5.1, L2, I4)
      END
