* CALL OVERFL(I): 1 after an overflow and 3 after an underflow since
* the last call, else 2. mend.asm sets the indicator.
         COPY  LINKAGE
OVERFL   CSECT
         ENTRY P@FOVER
NOTHING  EQU   2
         USING OVERFL,R15
         L     R1,0(,R1)
         SR    R0,R0
         IC    R0,P@FOVER
         ST    R0,0(,R1)
         MVI   P@FOVER,NOTHING
         SR    R15,R15
         BR    R14
P@FOVER  DC    AL1(NOTHING)
         END
