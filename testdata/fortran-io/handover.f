      SUBROUTINE DOUBLE
      READ (8,10) N
      REWIND 8
      N = 2 * N
      WRITE (8,10) N
      REWIND 8
      RETURN
   10 FORMAT (I5)
      END
