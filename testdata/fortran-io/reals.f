C     F, E, D AND G AT THE EDGES OF THEIR FIELDS.
      REAL*8 V(9)
      DATA V /0D0, .5D0, -1D-3, -.5D0, 999.6D0, .09996D0, 2.675D0,
     1        1D20, -1.2345678901234D-40/
      DO 10 I = 1, 9
      X = V(I)
      WRITE (6,100) X, X, X, X, X, X, X, V(I)
      WRITE (6,110) X, X, X, V(I), X, X, X
   10 WRITE (6,120) X, X, V(I), X, V(I)
      STOP
  100 FORMAT (2H F, F5.2, 1H|, F4.2, 1H|, F3.2, 1H|, F2.0, 1H|, F7.0,
     1        1H|, 2PF9.2, 1H|, -1PF7.3, 1H|, 0PF18.12, 1H|)
  110 FORMAT (2H E, E10.3, 1H|, E9.3, 1H|, E7.0, 1H|, D20.13, 1H|,
     1        1PE10.3, 1H|, -2PE11.3, 1H|, 4PE13.2, 1H|)
  120 FORMAT (2H G, G10.3, 1H|, G8.3, 1H|, G20.13, 1H|, 1PG11.3, 1H|,
     1        G12.4, 1H|)
      END
