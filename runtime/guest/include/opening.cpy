* How Pascal's files and FORTRAN's units open their DCBs. These are
* macros, so that a program links only the access method that it uses.
* The module supplies MODEL, MODEL_LENGTH and JFCB_EXIT.
DCB      EQU   R8
LAST     EQU   X'80'              ends an OPEN or CLOSE list
*
         MACRO
&NAME    PREPARE
.* The routine that copies the model to the DCB in register 1.
&NAME    ROUTINE
         MVC   0(MODEL_LENGTH,R1),MODEL
         BR    R14
         DROP  R15
         MEND
*
         MACRO
&NAME    DCBLIST &DCB,&OPTION
.* Makes SCRATCH a list of one DCB. Both operands are registers, and
.* the option may be left out.
&NAME    ST    &DCB,SCRATCH(,CALLER)
         AIF   ('&OPTION' EQ '').PLAIN
         STC   &OPTION,SCRATCH(,CALLER)
         OI    SCRATCH(CALLER),LAST
         MEXIT
.PLAIN   MVI   SCRATCH(CALLER),LAST
         MEND
*
         MACRO
&NAME    GETJFCB
.* Reads the JFCB of the DCB in register 1 into the area in register 2.
.* Register 15 is then 0 if there is such a DD.
&NAME    STCM  R2,B'0111',JFCB_EXIT+1
         DCBLIST R1
         RDJFCB MF=(E,SCRATCH(CALLER))
         MEND
*
         MACRO
&NAME    DCBEXIT &ROUTINE
.* The DCB exit, which has the registers of the SERVICE that opens.
.* &ROUTINE(var dcb) completes the attributes.
&NAME    LR    R9,R14
         LR    R13,CALLER
         S     R13,=A(FRAME_HEAD)
         LR    R1,DCB
         PASCAL &ROUTINE
         L     R13,SAVE_AREA
         BR    R9
         LTORG
         MEND
