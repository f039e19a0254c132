* From the IPL to the program's first instruction.
KEYSIZE  EQU   2048               the storage that one key protects
*
START    L     RBASE,BASE
         LCTL  0,0,=X'00000400'   of external causes, the CPU timer
         SPT   FOREVER
         MVC   DECK,2             where the IPL came from
         LA    R1,X'80'           key 8
         L     R2,JOBSTART
SETKEY   SSK   R1,R2              interrupts at the end of storage
         LA    R2,KEYSIZE(,R2)
         LTR   R2,R2
         BNZ   SETKEY
         L     R2,=F'16777208'    all 16 MB are there
SIZED    MVC   PGMNEW+4(4),=A(PGMCHECK)
*
* All above the program is free, but its end is kept for buffers.
         L     R1,JOBFREE
         LA    R3,AREAS
         STM   R1,R2,0(R3)
         S     R2,=F'262144'
         CR    R2,R1
         BL    TOOSMALL
         C     R2,JOBLIMIT
         BNL   CLEAR
         ST    R2,JOBLIMIT
CLEAR    L     R2,JOBSTART
         LR    R3,R1
         SR    R3,R2
         SR    R5,R5
         MVCL  R2,R4
*
* The rest of the deck is a channel program that reads the module.
         LH    R2,DECK
         LA    R1,LOADCCWS
         BAL   R14,STARTIO
         BNZ   CUTDECK
         LA    R0,NOTHING         makes Hercules start its print file
         LA    R2,PRINTER
         LA    R3,1
         BAL   R14,COMMAND
         L     R1,JOBSAVE
         ST    R1,REG13
         LA    R1,72(,R1)
         ST    R1,REG1
         MVC   PSW,USERPSW
         L     R15,JOBENTRY
         LA    R14,RETURNED
         B     CALLUSER
*
TOOSMALL SAY   'THE MACHINE HAS TOO LITTLE STORAGE FOR THIS PROGRAM'
         B     FAIL
CUTDECK  SAY   'THE DECK IS INCOMPLETE'
         B     FAIL
*
LOADCCWS CCW   READCARD,P@IPLCCW,CHAIN+ANYSIZE,80
         CCW   TRANSFER,P@IPLCCW,0,1
USERPSW  DC    X'FF85000000000000'  enabled, key 8, problem state
DECK     DC    H'0'
