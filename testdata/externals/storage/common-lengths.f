C p8000: with model.f
C p8000: stderr common STATE has 24 bytes in
C p8000: stderr `COMMON /STATE/ REAL*8 X`
      COMMON /STATE/ X
      DOUBLE PRECISION X
      X=1
      CALL STEP
      STOP
      END
