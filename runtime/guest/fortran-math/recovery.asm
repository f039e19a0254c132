* The ways out of the library for a function that has refused its
* argument. Each gives the caller its registers and its program mask.
         COPY  ENTRIES
COPY_LENGTH EQU 16
*
* START_AGAIN(copies, second): enters the function with these arguments.
P@AGAIN  CSECT
         USING P@AGAIN,R15
         MVC   COPIES,0(R1)
         LTR   R2,R2
         BNZ   SET_LIST
         LA    R2,COPIES+COPY_LENGTH
SET_LIST STCM  R2,B'0111',LIST+5
         LA    R1,LIST
         L     R13,FOREIGN_FRAME
         LM    R14,R0,AREA_R14(R13)
         LM    R2,R12,AREA_R2(R13)
         SPM   R14
         BR    R15
         DROP  R15
LIST     DC    A(COPIES),AL1(LAST),AL3(0)
         DS    0D
COPIES   DS    XL(2*COPY_LENGTH)
*
* DELIVER(real part, imaginary part): returns from the function. An
* integer result is 0.
P@GIVE   CSECT
         LDR   F0,F2
         LDR   F2,F4
         L     R1,FOREIGN_FRAME
         L     R0,AREA_R14(,R1)
         SPM   R0
         SR    R0,R0
         FRETURN
         END
