* Supervisor calls, calls of the program's routines, and the end.
FAILURE  EQU   16                 the exit status after an abend
*
SVCCALL  STM   R0,R15,REGS
         L     RBASE,BASE
         MVC   PSW,SVCOLD
         LA    R2,SERVICES
FINDSVC  L     R15,0(,R2)
         CLC   SVCOLD+3(1),0(R2)
         BE    SERVE
         LA    R2,4(,R2)
         C     R2,=A(LASTSVC)
         BNH   FINDSVC
         LH    R1,SVCOLD+2
         LA    R1,X'F00'(,R1)
         B     ABEND
SERVE    L     R1,REG1
         LA    R1,0(,R1)          every service gets this pointer
         BR    R15
*
SERVICES DC    0F'0'
         DC    AL1(3),AL3(FINISH)
         DC    AL1(4),AL3(GETLIST)
         DC    AL1(5),AL3(FREELIST)
         DC    AL1(10),AL3(GETFREE)
         DC    AL1(11),AL3(TIME)
         DC    AL1(13),AL3(OWNABEND)
         DC    AL1(14),AL3(SPIE)
         DC    AL1(19),AL3(OPEN)
         DC    AL1(20),AL3(CLOSE)
         DC    AL1(24),AL3(DEVTYPE)
         DC    AL1(35),AL3(WTO)
         DC    AL1(46),AL3(TTIMER)
         DC    AL1(47),AL3(STIMER)
         DC    AL1(60),AL3(REFUSE)  STAE
         DC    AL1(64),AL3(REFUSE)  RDJFCB
         DC    AL1(250),AL3(GETPUT)
         DC    AL1(251),AL3(TRUNC)
         DC    AL1(252),AL3(OPENBACK)
         DC    AL1(253),AL3(SPIEBACK)
         DC    AL1(254),AL3(TIMEBACK)
LASTSVC  DC    AL1(255),AL3(IOABEND)
*
* What the program branches to. TRUNC is 8 bytes after GET and PUT.
QSAM     SVC   250
         BR    R14
         DC    2H'0'
         SVC   251
         BR    R14
RETURNED SVC   3
OPENEND  SVC   252
SPIEEND  SVC   253
TIMEEND  SVC   254
SYNADEND SVC   255
*
* The ways back to the program: with return code 4, 0, or that in R15.
REFUSE   LA    R15,4
         B     ANSWER
SUCCEED  SR    R15,R15
ANSWER   ST    R15,REG15
RESUME   LM    R0,R15,REGS
         LPSW  PSW
*
* Enters the program's routine at R15, which is to return to R14.
CALLUSER LA    R15,0(,R15)
         STM   R14,R15,REG14
         STCM  R15,B'0111',PSW+5
         B     RESUME
*
* WTO: R1 addresses a length, flags and the text.
WTO      LA    R2,4(,R1)
         LH    R3,0(,R1)
         S     R3,=F'4'
         BNP   SUCCEED
         BAL   R14,TYPE
         B     SUCCEED
*
* The program has returned. Its code becomes the address of the wait.
FINISH   L     RDCB,LASTPUT
         BAL   R6,LOCATED
         L     R6,REG15
         N     R6,=F'4095'
STOP     OC    COLUMNS,COLUMNS
         BZ    HALT
         BAL   R14,ENDLINE
HALT     ST    R6,STOPPSW+4
         LPSW  STOPPSW
*
* The program's own ABEND has a system code or a user code in R1.
OWNABEND LR    R2,R1
         SRA   R1,12
         BNZ   ABEND
         CVD   R2,WORK
         UNPK  ABCODE+1(4),WORK
         OI    ABCODE+4,X'F0'
         B     REPORT
* Ends the run with the system code in R1.
ABEND    STH   R1,WORK
         UNPK  ABCODE(5),WORK(3)
         TR    ABCODE(4),HEXDIGIT-C'0'
         MVI   ABCODE,C'S'
         MVI   ABCODE+4,C' '
REPORT   UNPK  ABPLACE(7),PSW+5(4)
         TR    ABPLACE,HEXDIGIT-C'0'
         LA    R2,ABTEXT
         LA    R3,ABPLACE+L'ABPLACE-ABTEXT
         BAL   R14,TYPE
FAIL     LA    R6,FAILURE
         B     STOP
*
STOPPSW  DC    0D'0',X'00020000',A(0)
ABTEXT   DC    C'ABEND '
ABCODE   DC    C'U0000 AT '
ABPLACE  DC    C'000000',C' '
HEXDIGIT DC    C'0123456789ABCDEF'
