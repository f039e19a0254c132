* A supervisor that runs one OS/360 load module on a bare System/370.
*
* The IPL loads it at address 0, so its addresses need no relocation.
* It runs disabled, in key 0. The program runs in problem state, in
* key 8.
*
* A service finds the caller's registers in REGS and its PSW in PSW,
* changes them there, and ends at RESUME. Subroutines are called with
* BAL R14, use R0 to R5 and R15 freely, and keep R6 to R13.
P@IPL    CSECT
         ENTRY P@IPLJOB,P@IPLCCW
         USING P@IPL,0
         USING P@IPL+4096,RBASE
         USING IHADCB,RDCB
         YREGS
RDD      EQU   7                  a DD entry
RDCB     EQU   8
RLIST    EQU   9                  a word of an OPEN or CLOSE list
RBASE    EQU   13
*
* The locations that the machine assigns.
         DC    A(0,START)         the IPL PSW
         ORG   P@IPL+X'10'
         DC    A(CVT)
         ORG   P@IPL+X'18'
EXTOLD   DS    D
SVCOLD   DS    D
PGMOLD   DS    D
         DS    D
IOOLD    DS    D
CSW      DS    D
CAW      DS    A
         ORG   P@IPL+X'58'
         DC    A(0,TIMEUP)
         DC    A(0,SVCCALL)
PGMNEW   DC    A(0,SIZED)
         DC    X'00020000',A(FAILURE)  a machine check ends the run
         DC    A(0,IODONE)
         ORG   P@IPL+X'200'
*
* What the builder of the deck says about the program.
P@IPLJOB DS    0F
JOBSTART DS    A                  the start of the module and region
JOBENTRY DS    A
JOBSAVE  DS    A                  the save area, with the list after it
JOBFREE  DS    A                  the end of all that
JOBLIMIT DS    A                  the end of the region
JOBDATA  DS    F                  not 0 if SYSIN follows in the deck
*
* The control blocks that a timer exit reads. The program's state is
* kept in two of them.
CVT      DC    A(TCBWORDS)
TCBWORDS DC    A(TCB,TCB)
TCB      DC    A(IRB)
IRB      DC    7F'0',A(PRB)
IRBREGS  DC    16F'0'
         DC    0D'0'
PRB      DC    4F'0'
PRBPSW   DC    D'0'
*
PSW      DC    D'0'
REGS     DC    16F'0'
REG0     EQU   REGS,4
REG1     EQU   REGS+4,4
REG13    EQU   REGS+4*13,4
REG14    EQU   REGS+4*14,4
REG15    EQU   REGS+4*15,4
WORK     DC    2D'0'
BASE     DC    A(P@IPL+4096)
*
         COPY  START
         COPY  DISPATCH
         COPY  STORAGE
         COPY  FILES
         COPY  RECORDS
         COPY  DEVICES
         COPY  CLOCK
         COPY  SPIE
         LTORG
*
* Areas that take no room in the deck.
P@IPLCCW DS    20D                two cards of channel commands
CARD     DS    CL80
LINE     DS    CL(LINESIZE)
AREAS    DS    (2*4096)A
AREASEND EQU   *
         DCBD
         END
