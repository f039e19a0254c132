* TIME reads the time-of-day clock; STIMER and TTIMER the CPU timer.
UNITSIZE EQU   106667             1/38400 s, in 4096ths of 1e-6 s
*
* R1 asks for timer units (0), hundredths (1) or HHMMSSth (2) in R0.
TIME     STCK  WORK
         LM    R2,R3,WORK
         SRDL  R2,12
         D     R2,=F'60000000'    minutes since 1900, and microseconds
         LR    R5,R2
         SR    R4,R4
         D     R4,=F'10000'
         SR    R2,R2
         D     R2,=A(24*60)
         LR    R7,R2              R7: minutes today; R5: hundredths
         SR    R6,R6
YEAR     LA    R0,365             R3: days since the start of year R6
         LTR   R6,R6
         BZ    YEARLONG
         LA    R1,3
         NR    R1,R6
         BNZ   YEARLONG
         LA    R0,366
YEARLONG CR    R3,R0
         BL    DATE
         SR    R3,R0
         LA    R6,1(,R6)
         B     YEAR
DATE     MH    R6,=H'1000'
         LA    R6,1(R3,R6)
         CVD   R6,WORK
         OI    WORK+7,X'0F'
         TM    REG1+3,X'02'
         BO    DECIMAL
         MH    R7,=H'6000'
         AR    R7,R5
         TM    REG1+3,X'01'
         BO    TIMEDONE
         M     R6,=F'384'
         B     TIMEDONE
DECIMAL  SR    R6,R6
         D     R6,=F'60'
         MH    R7,=H'100'
         AR    R7,R6
         MH    R7,=H'10000'
         AR    R7,R5
         MH    R7,=H'10'
         CVD   R7,WORK+8
         L     R7,WORK+11
TIMEDONE ST    R7,REG0
         MVC   REG1,WORK+4
         B     SUCCEED
*
* R0 has the options and the exit; R1 addresses the interval.
STIMER   L     R3,0(,R1)
         TM    REG0,X'60'
         BNZ   BADTIMER           only TUINTVL and BINTVL
         TM    REG0,X'10'
         BO    BINTVL
         M     R2,=A(UNITSIZE)
         B     SETTIMER
BINTVL   M     R2,=A(4096*10000)
SETTIMER STM   R2,R3,WORK
         SPT   WORK
         MVC   TIMEEXIT,REG0
         MVI   RUNNING,1
         TM    REG0,X'02'
         BO    SUCCEED            REAL
         TM    REG0,X'01'
         BZ    SUCCEED            TASK
         XC    TIMEEXIT,TIMEEXIT
DELAY    STPT  WORK
         TM    WORK,X'80'
         BZ    DELAY
         B     SUCCEED
BADTIMER LA    R1,X'12F'
         B     ABEND
*
* Returns in R0 the timer units that are left. R1 = 1 also cancels.
TTIMER   XC    REG0,REG0
         STPT  WORK
         CLI   RUNNING,0
         BE    SUCCEED
         LM    R2,R3,WORK
         LTR   R2,R2
         BM    CANCEL
         D     R2,=A(UNITSIZE)
         ST    R3,REG0
CANCEL   TM    REG1+3,X'01'
         BZ    SUCCEED
         BAL   R14,NOTIMER
         B     SUCCEED
*
* The interval is over. Its exit runs with the timer masked, and finds
* what was interrupted in the request blocks.
TIMEUP   STM   R0,R15,REGS
         L     RBASE,BASE
         MVC   PSW,EXTOLD
         BAL   R14,NOTIMER
         SR    R15,R15
         ICM   R15,B'0111',TIMEEXIT+1
         BZ    RESUME
         MVC   PRBPSW,PSW
         MVC   IRBREGS(64),REGS
         NI    PSW,X'FE'
         LA    R2,72
         L     R3,=F'16777216'
         L     R1,TIMESAVE
         LTR   R1,R1
         BNZ   TIMECALL
         BAL   R14,TAKE
         ST    R1,TIMESAVE
TIMECALL ST    R1,REG13
         L     R15,TIMEEXIT
         LA    R14,TIMEEND
         B     CALLUSER
TIMEBACK MVC   PSW,PRBPSW
         MVC   REGS(64),IRBREGS
         B     RESUME
*
NOTIMER  SPT   FOREVER
         MVI   RUNNING,0
         BR    R14
*
FOREVER  DC    0D'0',X'7FFFFFFF00000000'
TIMEEXIT DC    A(0)
TIMESAVE DC    A(0)               the exit's save area
RUNNING  DC    X'00'
