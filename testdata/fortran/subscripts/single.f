C     p8000: flags --check-subscripts
C     p8000: status 8
C     p8000: stdout from MAIN, line 7
C     p8000: stderr subscript of K out of range: 2 is not in 1..1
C     AN ARRAY OF THE UNIT'S OWN HAS NO MORE THAN IT DECLARES.
      DIMENSION K(1)
      WRITE (6,10) (K(I), I = 1, 2)
   10 FORMAT (2I3)
      END
