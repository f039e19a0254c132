C p8000: with tally.pas remember.pas
C p8000: status 8
C p8000: stderr fortran-error.f:9: run-time error in MAIN
C p8000: stdout Pascal has  2
C p8000: stdout Called from MAIN, line 9
      INTEGER TALLY
      N=5
      K=TALLY(.TRUE.,N)
      WRITE (6,*) SQRT(FLOAT(K-N))
      STOP
      END
