C     p8000: flags --check-subscripts
C     p8000: status 8
C     p8000: stdout Called from MAIN, line 9
C     p8000: stderr subscript 2 of B out of range: 3 is not in 1..2
C     THE BOUNDS ARE THOSE ON ENTRY, AND LAST FOR A LATER ENTRY.
      DIMENSION A(3,4)
      CALL FIRST(A, 3, 2)
      CALL LATER(2)
      CALL LATER(3)
      END
      SUBROUTINE FIRST(B, M, N)
      DIMENSION B(M,N)
      N = 0
      B(3,2) = 0.
      RETURN
      ENTRY LATER(J)
      B(1,J) = 1.
      END
