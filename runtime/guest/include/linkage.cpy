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
* INTERFACE and the members ending in _FIELDS are generated from
* compiler/src/run_time/mod.rs, which describes their contents.
         COPY  INTERFACE
ANCHOR   DSECT
         COPY  ANCHOR_FIELDS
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
