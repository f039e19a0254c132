* Program interruptions, and the exit that SPIE names for them.
PIEPICA  EQU   0                  the fields of the PIE
PIEPSW   EQU   4
PIEREGS  EQU   12                 R14, R15, R0, R1, R2
PIESIZE  EQU   32
PIEBUSY  EQU   X'80'              in its first byte while the exit runs
PICAMASK EQU   4                  in the PICA: a bit for each code
*
* R1 addresses a PICA, and returns the one before.
SPIE     LR    R6,R1
         L     R1,PIE
         LTR   R1,R1
         BNZ   SPIESET
         LA    R2,PIESIZE
         L     R3,=F'16777216'
         BAL   R14,TAKE
         ST    R1,PIE
         XC    PIEPICA(4,R1),PIEPICA(R1)
SPIESET  MVC   REG1,PIEPICA(R1)
         MVI   REG1,0
         ST    R6,PIEPICA(,R1)
         NI    PSW+4,X'F0'
         LTR   R6,R6
         BZ    RESUME
         MVN   PSW+4(1),0(R6)     the program mask
         B     RESUME
*
PGMCHECK STM   R0,R15,REGS
         L     RBASE,BASE
         TM    PGMOLD+1,X'01'
         BZ    NOEXIT             a service was given a bad address
         MVC   PSW,PGMOLD
         L     R1,PIE
         LTR   R1,R1
         BZ    NOEXIT
         L     R6,PIEPICA(,R1)
         LTR   R6,R6
         BNP   NOEXIT             none, or busy
         LH    R2,PGMOLD+2
         ICM   R0,B'1100',PICAMASK(R6)
         SLL   R0,0(R2)
         LTR   R0,R0
         BNM   NOEXIT
         MVI   PIEPICA(R1),PIEBUSY
         MVC   PIEPSW(8,R1),PSW
         MVC   PIEREGS(8,R1),REG14
         MVC   PIEREGS+8(12,R1),REG0
         ST    R1,REG1
         L     R15,0(,R6)
         LA    R14,SPIEEND
         B     CALLUSER
NOEXIT   LH    R1,PGMOLD+2
         LA    R1,X'0C0'(,R1)
         B     ABEND
*
* The exit may have changed the registers and the PSW's second half.
SPIEBACK L     R1,PIE
         MVI   PIEPICA(R1),0
         MVC   PSW+4(4),PIEPSW+4(R1)
         MVC   REG14(8),PIEREGS(R1)
         MVC   REG0(12),PIEREGS+8(R1)
         B     RESUME
*
PIE      DC    A(0)
