C     p8000: status 8
C     p8000: stderr assigned GO TO holds no label
C     p8000: stdout JUMP
      ASSIGN 10 TO LABEL
      CALL JUMP(LABEL)
   10 STOP
      END
      SUBROUTINE JUMP(LABEL)
      GO TO LABEL, (20)
   20 RETURN
      END
