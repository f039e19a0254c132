C     A ZERO, A WORK ARRAY AND AN ARGUMENT THAT IS NOT ALWAYS NEEDED
C p8000: with library.f
C p8000: stderr argument 4, `INTEGER IW(2)`, reaches `REAL WORK(*)`
C p8000: stdout  0.0  4.0
      DIMENSION A(2),IW(2)
      DATA A/1.,2./
      CALL SCALE(A,2,2.0,IW,INFO)
      X=HALF(0)
      IF (INFO.NE.2) CALL TEST(.FALSE.)
      WRITE (6,10) X,A(2)
   10 FORMAT (2F5.1)
      STOP
      END
