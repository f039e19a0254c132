C     A SCALAR DUMMY IS STORED BACK ONLY IF THE UNIT CAN CHANGE IT.
      COMMON KOM
      DIMENSION K(9)
      KOM = 1
      CALL READS(KOM, K(1))
      K(2) = KOM
      CALL LOOPS(K(3))
      K(4) = 40
      CALL PASSES(K(4))
      CALL INPUT(K(5), K(6))
      K(7) = 0
      CALL LABEL(K(7))
      K(7) = MIN0(K(7), 1)
      CALL FIRST(KOM)
      K(8) = KOM
      CALL SECOND(K(9))
      WRITE (6,10) K
   10 FORMAT (9I4)
      STOP
      END
      SUBROUTINE READS(I, J)
      COMMON KOM
      DIMENSION M(1)
      KOM = 20
      M(I) = IABS(I)
      CALL BUMP(M(I))
      J = M(1) + 8
      RETURN
      END
      SUBROUTINE LOOPS(I)
      DO 10 I = 1, 40
      IF (I .EQ. 30) RETURN
   10 CONTINUE
      RETURN
      END
      SUBROUTINE PASSES(I)
      IF (I .GT. 0) CALL BUMP(I)
      RETURN
      END
      SUBROUTINE BUMP(I)
      I = I + 1
      RETURN
      END
      SUBROUTINE INPUT(I, J)
      DIMENSION M(2)
      READ (5,10,END=20) I, (M(J), J = 2, 2)
   10 FORMAT (2I2)
   20 J = J / 2
      RETURN
      END
      SUBROUTINE LABEL(I)
      ASSIGN 10 TO I
      GO TO I, (10)
   10 RETURN
      END
      SUBROUTINE FIRST(I)
      COMMON KOM
      KOM = I + 60
      RETURN
      ENTRY SECOND(J)
      J = I + 70
      RETURN
      END
