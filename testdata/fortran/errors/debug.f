      DIMENSION A(3)
      DISPLAY A
C     p8000: error at -1
C     p8000: stderr this statement must be in a debug packet
   10 X = 1
   20 FORMAT (I5)
      DEBUG SUBCHK(X), INIT(A, Y)
C     p8000: error at -1
C     p8000: error at -2
C     p8000: stderr this unit uses no array `X`
C     p8000: stderr this unit uses no variable or array `Y`
      X = 2
C     p8000: error at -1
      AT 10
   30 DO 40 I = 1, 2
      AT 10
C     p8000: error at -1
C     p8000: stderr AT cannot be inside a DO loop
   40 CONTINUE
      AT 10
C     p8000: error at -1
C     p8000: stderr statement 10 has a packet already
      AT 20
C     p8000: error at -1
C     p8000: stderr statement 20 cannot be executed
      AT 30
C     p8000: error at -1
C     p8000: stderr statement 30 must come before DEBUG
      DEBUG
C     p8000: error at -1
C     p8000: stderr only one DEBUG statement
      END
      SUBROUTINE S(D)
   10 D = 0
      DEBUG WATCH
C     p8000: error at -1
C     p8000: stderr expected UNIT, TRACE, SUBTRACE, INIT or SUBCHK
      AT 10
      DISPLAY D
C     p8000: error at -1
C     p8000: stderr `D` is a dummy argument, which DISPLAY cannot name
      END
      SUBROUTINE T
   10 RETURN
      AT 10
C     p8000: error at -1
C     p8000: stderr AT needs a DEBUG statement before it
      END
