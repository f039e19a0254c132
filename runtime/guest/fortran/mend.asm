* The head of the SPIE exit. An arithmetic interruption is taken out of
* the exit to mend.pas, which may call the program. No instruction can
* then reload all registers and branch, so a second interruption, made
* on purpose, has the system do it.
         COPY  LINKAGE
P@FMEND  CSECT
         WXTRN P@FOVER,P@FDIVID   the indicators
         EXTRN P@FSTACK
PIE_PSW  EQU   4
PIE_CODE EQU   7
PIE_MASK EQU   8
PIE_ADDRESS EQU 9
PIE_R14  EQU   12
PIE_R0   EQU   20
FIXED_OVERFLOW EQU X'08'          in the mask: Pascal is running
FIXED_DIVIDE EQU 9
OVERFLOW EQU   12
UNDERFLOW EQU  13
REAL_DIVIDE EQU 15
*
* This has the exit's registers, and register 2 as the base. Register 0
* tells where the exit goes on.
         USING P@FMEND,R2
         CLC   PIE_ADDRESS(3,R1),=AL3(AFTER_SECOND)
         BE    PUT_BACK
         TM    PIE_MASK(R1),FIXED_OVERFLOW
         BO    DECLINE
         CLI   PIE_CODE(R1),UNDERFLOW
         BE    TAKE_OUT
         CLI   PIE_CODE(R1),OVERFLOW
         BE    TAKE_OUT
         CLI   PIE_CODE(R1),FIXED_DIVIDE
         BE    TAKE_OUT
         CLI   PIE_CODE(R1),REAL_DIVIDE
         BE    TAKE_OUT
DECLINE  LR    R2,R0
         BR    R2
*
TAKE_OUT STM   R3,R13,REGISTERS+4*R3
         MVC   REGISTERS(12),PIE_R0(R1)
         MVC   REGISTERS+4*R14(8),PIE_R14(R1)
         MVC   OLD_PSW,PIE_PSW(R1)
         MVC   PIE_ADDRESS(3,R1),=AL3(OUTSIDE)
         BR    R14
*
* If the fault is not mended, the exit goes on as if for the first time.
PUT_BACK MVC   PIE_R0(12,R1),REGISTERS
         MVC   PIE_R14(8,R1),REGISTERS+4*R14
         MVC   PIE_PSW(8,R1),OLD_PSW
         CLI   IS_MENDED,0
         BE    DECLINE
         BR    R14
         DROP  R2
*
OUTSIDE  BALR  BASE,0
         USING *,BASE
         STD   F0,FLOATS
         STD   F2,FLOATS+8
         STD   F4,FLOATS+16
         STD   F6,FLOATS+24
         SR    R0,R0
         SPM   R0
         L     GLOBAL,=V(P@FBASE)
         LA    R1,0(,R13)
         L     R13,STACK_TOP
         C     R1,=A(P@FSTACK)    was the library's stack in use?
         BL    CALL
         CR    R1,R13
         BH    CALL
         LR    R13,R1
         S     R13,=A(FRAME_HEAD)
CALL     LA    R1,STATE
         L     R2,=A(P@FOVER)
         L     R3,=A(P@FDIVID)
         PASCAL P@FMENDS
         STC   R1,IS_MENDED
         LD    F0,FLOATS
         LD    F2,FLOATS+8
         LD    F4,FLOATS+16
         LD    F6,FLOATS+24
         L     R0,OLD_PSW+4
         SPM   R0
         LM    R3,R13,REGISTERS+4*R3
         DC    H'0'               the second interruption
AFTER_SECOND DS 0H
         LTORG
*
* The record MACHINE_STATE of mend.pas.
STATE    DS    0D
FLOATS   DS    4D
OLD_PSW  DS    XL8
REGISTERS DS   16F
IS_MENDED DS   X
         END
