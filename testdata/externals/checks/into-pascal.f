C p8000: with total-1978.pas
C p8000: status 12
C p8000: stderr calls TOTAL by the OS/360 convention
C p8000: stderr option F+
      INTEGER TOTAL
      WRITE (6,*) TOTAL(1,2)
      STOP
      END
