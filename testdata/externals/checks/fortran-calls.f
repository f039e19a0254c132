C p8000: with library.f
C p8000: status 12
C p8000: stderr takes 5 arguments, but is given 2
C p8000: stderr the result is REAL, but is taken for INTEGER
C p8000: stderr argument 1, `INTEGER`, reaches `REAL X`
C p8000: stderr the call that agrees is `REAL HALF(REAL X)`
      INTEGER HALF
      DIMENSION A(2)
      CALL SCALE(A,2)
      WRITE (6,*) HALF(1)
      STOP
      END
