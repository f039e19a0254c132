C     BLANKS DO NOT COUNT, AND NO WORD IS RESERVED.                     CARD0010
      INTEGER IF(2), DO 10 I, FORMAT(2), READ, END, GO TO 5, $A$, CALL  CARD0020
      REAL*8 H1, D1                                                     CARD0030
      D I M E N S I O N  T E X T (23)                                   CARD0040
      DATA TEXT /'A LITERAL THAT RUNS ON KEEPS                          CARD0050
     1THE BLANKS UP TO COLUMN 72, ISN''T IT'/                           CARD0060
      IF (1) = 1 2 3                                                    CARD0070
      IF (IF(1) .EQ. 123) IF (2) = 4                                    CARD0080
      DO10I=1.9                                                         CARD0090
    1 FORMAT(1) = 5                                                     CARD0100
      READ = 6                                                          CARD0110
      END = 7                                                           CARD0120
      GO TO 5 = 8                                                       CARD0130
     0$A$ = 9                                                           CARD0140
      CA                                                                CARD0150
     $LL = 1                                                            CARD0160
     *0                                                                 CARD0170
      IF (1.EQ.1.AND.2.E0.GT.1..OR.1.D0.LT..5) H1 = 1 . 5 D 1           CARD0180
      D1 = H1                                                           CARD0190
 0 02 WRITE (6,3) IF, DO10I, FORMAT(1), READ, END, GOTO5, $A$, CALL, D1 CARD0200
    3 FORMAT (9I4, F6.1, 4H )=(, 3H'A')                                 CARD0210
      WRITE (6,4) TEXT                                                  CARD0220
    4 FORMAT (1X, 23A4)                                                 CARD0230
      END                                                               CARD0240
