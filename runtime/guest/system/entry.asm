* The way from the OS/360 convention into a Pascal routine.
         COPY  LINKAGE
P@ENTRY  CSECT
         ENTRY P@BACK,P@BACKED
         EXTRN P@ALIEN            the dump refers to it weakly
         WXTRN P@FBASE
*
STUB     DSECT
         COPY  STUB_FIELDS
CALLBACK DSECT
         COPY  CALLBACK_FIELDS
CALLBACK_LENGTH EQU *-CALLBACK
OUTER_CALL EQU OUTER_ENTRY,OUTER_SAVE-OUTER_ENTRY
*
* A stub comes here with its own address in register 2, after it has
* saved the caller's registers.
P@ENTRY  CSECT
THE_STUB EQU   R10
ARGUMENTS EQU  R11
OS_AREA  EQU   R12
P@BACK   BALR  BASE,0             its top byte has the program mask
         USING *,BASE
         LR    THE_STUB,R2
         LR    ARGUMENTS,R1
         LA    OS_AREA,0(,R13)
         USING STUB,THE_STUB
         L     GLOBAL,=V(P@AREA)
         L     GLOBAL,0(,GLOBAL)
         C     GLOBAL,=A(P@FBASE)
         BE    JOIN
JOINED   ICM   R13,B'1111',FOREIGN_FRAME
         BZ    NO_STACK
         S     R13,=A(CALLBACK_LENGTH)
         USING CALLBACK,R13
         STM   THE_STUB,OS_AREA,ITS_STUB
         ST    BASE,CALLERS_MASK
         MVC   OUTER_CALL,FOREIGN_ENTRY
         L     R1,SAVE_AREA
         MVC   OUTER_SAVE,0(R1)
         XC    FOREIGN_FRAME,FOREIGN_FRAME
         L     R0,PROGRAM_MASK
         SPM   R0
         LR    R1,R13
         L     R2,ADAPTER
         SR    R3,R3
         PASCAL P@CALLED
P@BACKED L     R1,SAVE_AREA       a traceback knows this address
         MVC   0(L'OUTER_SAVE,R1),OUTER_SAVE
         MVC   FOREIGN_ENTRY(L'OUTER_CALL),OUTER_CALL
         L     R0,RESULT
         LD    F0,RESULT
         SPM   BASE
         LR    R13,OS_AREA
         DROP  R13
         L     R14,12(,R13)
         LM    R1,R12,24(R13)
         MVI   12(R13),X'FF'      as FORTRAN's routines mark a return
         SR    R15,R15
         BR    R14
*
* The main program is not Pascal, and this is its first call of Pascal.
* The globals are as long as the module that declares the most has them.
JOIN     L     R1,ITS_DESCRIPTOR
         MVC   DESCRIPTOR(DESCRIPTOR_LENGTH),0(R1)
         L     R0,MODULE_GLOBALS
         A     R0,=A(ANCHOR_LENGTH)
         C     R0,GLOBAL_LENGTH
         BNH   *+8
         ST    R0,GLOBAL_LENGTH
         LA    R0,DESCRIPTOR
         STM   BASE,OS_AREA,KEPT
         L     R15,=V(P@JOIN)
         LA    R1,KEPT
         BALR  R14,R15
         LM    BASE,OS_AREA,0(R1)
         B     JOINED
*
* Pascal is running, so nothing tells where its stack ends.
NO_STACK LA    R1,NOT_CALLED
         L     R13,STACK_TOP
         PASCAL P@FAIL
         LTORG
MODULE_GLOBALS CXD
DESCRIPTOR DS  0F
         COPY  DESCRIPTOR_FIELDS
DESCRIPTOR_LENGTH EQU *-DESCRIPTOR
KEPT     DS    6F
NOT_CALLED DC  AL1(L'WHY)
WHY      DC    C'a Pascal routine was called back outside any call of aX
                fortran routine'
         END
