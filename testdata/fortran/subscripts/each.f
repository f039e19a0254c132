C     p8000: flags --check-subscripts
C     p8000: status 8
C     p8000: stdout from MAIN, line 8
C     p8000: stderr subscript 1 of A out of range: 4 is not in 1..3
C     EACH SUBSCRIPT HAS ITS OWN BOUNDS, THOUGH A(4,1) LIES WITHIN A.
      DIMENSION A(3,2)
      DO 10 I = 1, 4
   10 A(I,1) = I
      END
