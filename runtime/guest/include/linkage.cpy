* What assembler routines need to call, and be called by, Pascal code.
         YREGS
F0       EQU   0
F2       EQU   2
F4       EQU   4
F6       EQU   6
GLOBAL   EQU   R4                 the anchor
BASE     EQU   R7                 within a SERVICE: its entry address
CALLER   EQU   R6                 within a SERVICE: the caller's frame
SCRATCH  EQU   0                  a doubleword in the caller's frame
SAVED    EQU   8                  registers 6 to 14 go here
FRAME_HEAD EQU 48                 the least length of a frame
*
* The head of the anchor. anchor.inc describes each field.
ANCHOR   DSECT
STACK_LIMIT DS A
         DS    3A                 the heap
         DS    F                  the step count
PROGRAM_MASK DS F
FOREIGN_ENTRY DS A
FOREIGN_LIST DS A
FOREIGN_NAME DS A
FOREIGN_FRAME DS A
SAVE_AREA DS   A
STACK_TOP DS   A
MAIN_RETURN DS A
FORTRAN  DS    A
INTERVAL DS    F
TIMER    DS    F
TIMER_OFF EQU  0
TIMER_RUNNING EQU 1
TIMER_EXPIRED EQU 2
BUSY     DS    F
AREA_END DS    A
         USING ANCHOR,GLOBAL
*
         MACRO
&NAME    ROUTINE
.* Starts an exported routine that calls nothing, based on register 15.
         ENTRY &NAME
         USING &NAME,R15
&NAME    DS    0H
         MEND
*
         MACRO
&NAME    SERVICE
.* Starts an exported routine that calls the operating system.
         ENTRY &NAME
&NAME    STM   R6,R14,SAVED(R13)
         LR    CALLER,R13
         LR    BASE,R15
         USING &NAME,BASE
         L     R13,SAVE_AREA
         MEND
*
         MACRO
&NAME    LEAVE
.* Returns from a SERVICE.
&NAME    LR    R13,CALLER
         LM    R6,R14,SAVED(R13)
         BR    R14
         MEND
*
         MACRO
&NAME    PASCAL &ROUTINE
.* Calls a routine that keeps to the Pascal convention.
&NAME    L     R15,=V(&ROUTINE)
         BALR  R14,R15
         MEND
