* The ways into the post-mortem dump: failed checks, errors that the
* library finds, program interruptions and the time limit.
         COPY  LINKAGE
P@FAULTS CSECT
         ENTRY P@TRAP,P@FAIL,P@FAILR,P@HALT,P@LATE
         ENTRY P@AREA,P@ALERT,P@TIMEUP
         WXTRN P@SPARE,P@OVER     of Pascal
         WXTRN P@FSTACK,P@FTOP,P@FBASE,P@FMEND of FORTRAN
DUMP_STACK EQU 3072               the most that the dump needs
*
* A check has failed. Register 15 tells which; register 5 is the base.
         USING P@TRAP,R5
P@TRAP   STM   R0,R15,REGISTERS
         LA    R0,BY_CHECK
         B     CAUGHT
         DROP  R5
*
* FAIL(what, first, second) and FAIL_WITH_REAL: see system.inc.
         USING P@FAIL,R15
P@FAIL   DS    0H
P@FAILR  STM   R0,R15,REGISTERS
         LA    R0,BY_LIBRARY
         B     CAUGHT
*
* The standard procedure halt.
         USING P@HALT,R15
P@HALT   STM   R0,R15,REGISTERS
         LA    R0,BY_HALT
         B     CAUGHT
*
* The time limit, which was held back until now.
         USING P@LATE,R15
P@LATE   STM   R0,R15,REGISTERS
         LA    R0,BY_TIME
         DROP  R15
*
* Reports the fault whose kind is in register 0. The program's stack
* may be full, and stays as it is for the dump.
CAUGHT   BALR  BASE,0
         USING *,BASE
         ST    R0,KIND
         STD   F0,FLOATS
         STD   F2,FLOATS+8
         STD   F4,FLOATS+16
         STD   F6,FLOATS+24
         SR    R0,R0
         SPM   R0
         L     GLOBAL,AREA
         XC    STACK_LIMIT,STACK_LIMIT
         ICM   R1,B'1111',=A(P@SPARE)
         BNZ   REPORT
* FORTRAN alone has no spare stack, so the dump goes on below the frames
* in use, which may hold its message. Only if too little is left there
* does it start from the top.
         L     R2,=A(P@FSTACK)
         LA    R1,0(,R13)
         CR    R1,R2
         BL    OUTSIDE
         C     R1,STACK_TOP
         BNH   INSIDE
OUTSIDE  L     R1,STACK_TOP
INSIDE   LA    R2,DUMP_STACK(,R2)
         CR    R1,R2
         BNL   BELOW
         L     R1,=A(P@FTOP)
BELOW    S     R1,=A(FRAME_HEAD)
REPORT   LR    R13,R1
         LA    R1,FAULT
         PASCAL P@REPORT
         L     R15,=A(P@OVER)     under FORTRAN alone it does not return
         BR    R15
         DROP  BASE
*
* The SPIE exit: notes the state, and has the system resume at CAUGHT.
* It also mends the instruction that P@TIMEUP broke. The FORTRAN
* library, if it is there, has the first word.
PIE_PSW  EQU   4
PIE_R14  EQU   12
PIE_R0   EQU   20
         USING P@ALERT,R15
P@ALERT  LA    R0,INTERRUPTED
         ICM   R2,B'1111',=A(P@FMEND)
         BNZR  R2
INTERRUPTED STM R3,R13,REGISTERS+4*R3
         MVC   REGISTERS(12),PIE_R0(R1)
         MVC   REGISTERS+4*R14(8),PIE_R14(R1)
         MVC   PSW,PIE_PSW(R1)
         LA    R0,BY_INTERRUPTION
         ICM   R2,B'1111',BROKEN
         BZ    RESUME
         MVC   0(1,R2),OPERATION
         XC    BROKEN,BROKEN
         ST    R2,PSW+4
         LA    R0,BY_TIMER_EXIT
RESUME   ST    R0,PIE_R0(,R1)
         MVC   PIE_PSW+5(3,R1),=AL3(CAUGHT)
         BR    R14
         DROP  R15
*
* The STIMER exit. It cannot change the interrupted PSW, so it breaks
* the instruction that comes next. In the system's own code it sets
* the stack limit instead, so that the next Pascal call fails.
CVT_POINTER EQU 16
RB_PSW   EQU   X'10'
RB_LINK  EQU   X'1C'
RB_REGISTERS EQU X'20'
P@TIMEUP SAVE  (14,12)
         USING P@TIMEUP,R15
         L     GLOBAL,AREA
         CLI   TIMER+3,TIMER_RUNNING
         BNE   TIMER_DONE
         MVI   TIMER+3,TIMER_EXPIRED
         CLI   BUSY+3,0
         BNE   TIMER_DONE
         ICM   R1,B'1111',=A(P@FBASE)
         BZ    FIND_STATE
         MVI   TIMER+3-ANCHOR(R1),TIMER_EXPIRED
         CLI   BUSY+3-ANCHOR(R1),0
         BNE   TIMER_DONE
FIND_STATE L   R1,CVT_POINTER
         L     R1,0(,R1)          the TCB words
         L     R1,4(,R1)          the TCB
         L     R1,0(,R1)          this exit's request block
         L     R2,RB_LINK(,R1)
         L     R2,RB_PSW+4(,R2)
         LA    R2,0(,R2)          the next instruction
         L     R3,RB_REGISTERS+4*R13(,R1)
         CLR   R3,GLOBAL
         BL    NOT_PASCAL
         CL    R3,STACK_TOP
         BNH   BREAK
NOT_PASCAL MVI STACK_LIMIT,X'7F'
         ICM   R3,B'1111',FOREIGN_FRAME
         BZ    TIMER_DONE
         LR    R3,R2
         S     R3,FOREIGN_ENTRY
         BM    IS_NEAR
         C     R2,=A(P@FAULTS)    between that routine and the library?
         BL    BREAK
IS_NEAR  LPR   R3,R3
         C     R3,=A(256*1024)    too far off to be in this module?
         BH    TIMER_DONE
BREAK    ST    R2,BROKEN
         MVC   OPERATION,0(R2)
         MVI   0(R2),0
TIMER_DONE RETURN (14,12)
         DROP  R15
*
         LTORG
* The address of the anchor. Until Pascal starts, FORTRAN's serves.
AREA     DC    A(P@FBASE)
P@AREA   EQU   AREA
BROKEN   DC    A(0)               the instruction that was broken
OPERATION DS   X                  its first byte
*
* The record FAULT of dump.inc.
FAULT    DS    0D
         COPY  FAULT_FIELDS
         END
