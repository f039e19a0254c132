* The DCB ABEND exit. It survives a failed CLOSE, with the registers
* of the SERVICE that closes, and lets any other abend take its
* course.
HAS_FAILED EQU SCRATCH+4
CHOICE   EQU   3                  in the list of the ABEND exit
TERMINATE EQU  0
IGNORE   EQU   4
ABENDING DS    0H
         USING ABENDING,R15
         TM    CHOICE(R1),IGNORE
         MVI   CHOICE(R1),TERMINATE
         BZR   R14
         CLC   0(L'CLOSE_FAILED,R1),CLOSE_FAILED
         BNER  R14
         MVI   CHOICE(R1),IGNORE
         MVI   HAS_FAILED(CALLER),1
         BR    R14
         DROP  R15
CLOSE_FAILED DC X'B140'
