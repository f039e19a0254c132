C     The library leaves room for a small program in 64K.
C     p8000: flags --region 64K
      WRITE(6,1)
    1 FORMAT(3H HI)
      STOP
      END
