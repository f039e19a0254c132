* CALL DVCHK(I): 1 if there was a division by zero since the last
* call, else 2. mend.asm sets the indicator.
         COPY  LINKAGE
DVCHK    CSECT
         ENTRY P@FDIVID
NOTHING  EQU   2
         USING DVCHK,R15
         L     R1,0(,R1)
         SR    R0,R0
         IC    R0,P@FDIVID
         ST    R0,0(,R1)
         MVI   P@FDIVID,NOTHING
         SR    R15,R15
         BR    R14
P@FDIVID DC    AL1(NOTHING)
         END
