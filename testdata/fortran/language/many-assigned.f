C     WITH MANY LABELS THE ASSIGNED GO TOS SHARE THEIR CODE, BUT AN ERROR
C     STILL HAS ITS OWN LINE. THE ENTRIES SHARE THE SAVING OF N.
C p8000: status 8
C p8000: stdout SUM  210  230
C p8000: stderr many-assigned.f:73: run-time error in MAIN
      ASSIGN 1 TO K
      GO TO K
    1 CALL ADD(1)
      ASSIGN 2 TO K
      GO TO K
    2 CALL ADD(2)
      ASSIGN 3 TO K
      GO TO K
    3 CALL ADD(3)
      ASSIGN 4 TO K
      GO TO K
    4 CALL ADD(4)
      ASSIGN 5 TO K
      GO TO K
    5 CALL ADD(5)
      ASSIGN 6 TO K
      GO TO K
    6 CALL ADD(6)
      ASSIGN 7 TO K
      GO TO K
    7 CALL ADD(7)
      ASSIGN 8 TO K
      GO TO K
    8 CALL ADD(8)
      ASSIGN 9 TO K
      GO TO K
    9 CALL ADD(9)
      ASSIGN 10 TO K
      GO TO K
   10 CALL ADD(10)
      ASSIGN 11 TO K
      GO TO K
   11 CALL ADD(11)
      ASSIGN 12 TO K
      GO TO K
   12 CALL ADD(12)
      ASSIGN 13 TO K
      GO TO K
   13 CALL ADD(13)
      ASSIGN 14 TO K
      GO TO K
   14 CALL ADD(14)
      ASSIGN 15 TO K
      GO TO K
   15 CALL ADD(15)
      ASSIGN 16 TO K
      GO TO K
   16 CALL ADD(16)
      ASSIGN 17 TO K
      GO TO K
   17 CALL ADD(17)
      ASSIGN 18 TO K
      GO TO K
   18 CALL ADD(18)
      ASSIGN 19 TO K
      GO TO K
   19 CALL ADD(19)
      ASSIGN 20 TO K
      GO TO K
   20 CALL ADD(20)
      CALL FETCH(I)
      CALL ADD(20)
      CALL FETCH(J)
      WRITE (6,90) I,J
   90 FORMAT (' SUM',2I5)
      K=99
      IF (I.EQ.0) GO TO K
      GO TO K
      END
      SUBROUTINE ADD(M)
      DATA N/0/
      N=N+M
      RETURN
      ENTRY FETCH(L)
      L=N
      RETURN
      END
