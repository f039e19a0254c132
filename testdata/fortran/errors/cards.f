     1X = 1
C     p8000: error at -1
C     p8000: stderr there is no statement for this line to continue
      X = 1
Y = 2
C     p8000: error at -1
C     p8000: stderr columns 1 to 5 may hold only a label
   101 + 2
C     p8000: error at -1
C     p8000: stderr a continuation line cannot have a label
   20
C     p8000: error at -1
C     p8000: stderr this line has no statement
      X = 'OPEN
C     p8000: error at -1
C     p8000: stderr this literal is not closed
      CALL S(90HSHORT)
C     p8000: error at -1
C     p8000: stderr the statement ends within this Hollerith literal
      X = 2 × 3
C     p8000: error at -1
C     p8000: stderr `×` has no meaning in FORTRAN
      CALL S('€')
C     p8000: error at -1
C     p8000: stderr EBCDIC has no `€`
      SUBROUTINE S
C     p8000: error at -1
C     p8000: stderr the program unit before this one has no END
      RETURN
C     p8000: error at -1
C     p8000: stderr the source ends after this statement, without END
