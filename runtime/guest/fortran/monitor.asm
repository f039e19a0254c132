* What the error monitor cannot do in Pascal: call a program's exit
* routine from the library, and change the program mask.
         COPY  LINKAGE
         COPY  FORTRAN
P@FMONIT CSECT
NO_EXIT  EQU   1
AREA_LENGTH EQU 72
OUTER_FRAME EQU R8
OUTER_TOP EQU  R9
*
* CALLS_EXIT(routine, list, back). The routine may use the library, so
* for that time the library's stack starts below the frames in use.
P@FEXIT  ROUTINE
         LR    R0,R1
         SR    R1,R1
         C     R0,=A(NO_EXIT)
         BNHR  R14
         CLI   IN_EXIT,0
         BNER  R14
         MVI   IN_EXIT,1
         STM   R6,R14,SAVED(R13)
         LR    CALLER,R13
         LR    BASE,R15
         DROP  R15
         USING P@FEXIT,BASE
         L     OUTER_FRAME,FOREIGN_FRAME
         L     OUTER_TOP,STACK_TOP
         S     R13,=A(AREA_LENGTH+FRAME_HEAD)
         ST    R13,STACK_TOP
         LA    R13,FRAME_HEAD(,R13)
         XC    0(AREA_LENGTH,R13),0(R13)
         ST    R3,AREA_BACK(,R13)
         LR    R15,R0
         LR    R1,R2
         BALR  R14,R15
         ST    OUTER_FRAME,FOREIGN_FRAME
         ST    OUTER_TOP,STACK_TOP
         MVI   IN_EXIT,0
         LA    R1,1
         LEAVE
         DROP  BASE
*
* CATCH_UNDERFLOW: from now on an underflow is an interruption.
P@FUNDER ROUTINE
         L     R0,=X'02000000'
         SPM   R0
         BR    R14
*
         LTORG
IN_EXIT  DC    X'00'
         END
