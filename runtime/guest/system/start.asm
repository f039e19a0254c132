* The start and the end of a program, and the ways into the
* post-mortem dump: failed checks, errors that the library finds,
* program interruptions and the time limit.
         COPY  LINKAGE
DESCRIPTOR DSECT
         COPY  DESCRIPTOR_FIELDS
P@START  CSECT
         ENTRY P@V1,P@TRAP,P@FAIL,P@FAILR,P@HALT,P@LATE,P@JOIN
         ENTRY P@END
         ENTRY P@AREA,P@ALERT,P@TIMEUP for a FORTRAN main program
         ENTRY P@GIVEN            whose register 1 leads to the PARM
         WXTRN IBCOM#,P@FBASE,P@FMEND
P@V1     EQU   P@START            modules of this version refer to it
PROGRAM  EQU   R8                 the descriptor
PARM     EQU   R9
ONWARD   EQU   R10                where the start goes on
BACK_CHAIN EQU 4                  in a save area
SAVED_RETURN EQU 12
SAVED_ENTRY EQU 16
IBCOM_START EQU 64
IBCOM_FINISH EQU 68
FAILED   EQU   8                  the return code after an error
*
* Runs the program whose descriptor is in register 0. All else is as
* the system left it.
         SAVE  (14,12)
         BALR  BASE,0
ORIGIN   DS    0H
         USING ORIGIN,BASE
         ST    R13,SYSTEM_SAVE
         LR    PROGRAM,R0
         L     PARM,0(,R1)
         LA    ONWARD,RUN_MAIN
BEGIN    GETMAIN VC,LA=WANTED,A=AREA
         LTR   R15,R15
         BNZ   NO_STORAGE
         LM    GLOBAL,R5,AREA
         XC    0(256,GLOBAL),0(GLOBAL)
         XC    256(256,GLOBAL),256(GLOBAL)
         AR    R5,GLOBAL
         ST    R5,AREA_END
         MVC   SAVE_AREA,=A(OWN_SAVE)
         MVC   MAIN_RETURN,=A(RETURNED)
         MVC   FORTRAN_LIBRARY,=A(IBCOM#)
*
         L     R13,=A(SPARE_STACK)
         LR    R1,PROGRAM
         LA    R2,0(,PARM)
         PASCAL P@SETUP
         ST    R1,STACK_LIMIT
         ICM   R15,B'1111',FORTRAN_LIBRARY
         BZ    CATCH
         LA    R13,STOP_SAVE
         BAL   R14,IBCOM_START(,R15)
         MVC   STOP_SAVE+SAVED_RETURN(4),=A(STOPPED)
CATCH    LA    R13,OWN_SAVE
         SPIE  P@ALERT,((1,13),15)
         ST    R1,OLD_PICA
         MVI   CATCHING,1
         MVI   TIMER+3,TIMER_RUNNING
         STIMER TASK,P@TIMEUP,TUINTVL=INTERVAL
         BR    ONWARD
RUN_MAIN L     R0,PROGRAM_MASK
         SPM   R0
         L     R13,STACK_TOP
         L     R15,MAIN_ROUTINE-DESCRIPTOR(,PROGRAM)
         BALR  R14,R15
RETURNED BAL   R14,LEAVE_STACK
*
* Closes the files and gives back all that was taken from the system.
FINISH   PASCAL P@FINISH
         ST    R1,STATUS
         LA    R13,OWN_SAVE
         CLI   CATCHING,0
         BE    GIVE_BACK
         L     R1,OLD_PICA
         SPIE  MF=(E,(1))
         ICM   R15,B'1111',FORTRAN_LIBRARY
         BZ    GIVE_BACK
         BAL   R14,IBCOM_FINISH(,R15)
         DC    H'0'
*
* IBCOM# leaves through the save area that it was started with, and so
* comes here, after a STOP too. Register 15 is its return code.
STOPPED  BALR  BASE,0
         USING *,BASE
         L     BASE,=A(ORIGIN)
         USING ORIGIN,BASE
         LR    R8,R15
         L     GLOBAL,AREA
         BAL   R14,LEAVE_STACK
         MVI   CATCHING,0
         PASCAL P@FINISH
         OR    R1,R8
         ST    R1,STATUS
GIVE_BACK TTIMER CANCEL
         L     R0,AREA_END
         SR    R0,GLOBAL
         FREEMAIN R,LV=(0),A=(GLOBAL)
         L     R15,STATUS
TO_SYSTEM L    R13,SYSTEM_SAVE
         ICM   R14,B'1111',SYSTEM_RETURN
         BZ    *+8
         ST    R14,SAVED_RETURN(,R13)
         RETURN (14,12),RC=(15)
*
LEAVE_STACK MVI TIMER+3,TIMER_OFF
         XC    STACK_LIMIT,STACK_LIMIT
         L     R13,=A(SPARE_STACK)
         BR    R14
*
NO_STORAGE WTO 'The region is too small for a Pascal program',         X
               ROUTCDE=11
         LA    R15,FAILED
         B     TO_SYSTEM
*
* Starts the library under a main program in another language. Register
* 0 has a descriptor, and 12 a save area of that program; 1 is kept. The
* main program will return to STOPPED, which closes Pascal's files.
P@JOIN   BALR  BASE,0
         USING *,BASE
         L     BASE,=A(ORIGIN)
         USING ORIGIN,BASE
         LR    PROGRAM,R0
         LR    R11,R1
         LR    R13,R12
         LR    R12,R14
         LA    R2,1000            the longest chain
CLIMB    L     R14,SAVED_RETURN(,R13)
         CLC   0(2,R14),TO_EXIT   as the system gives it
         BE    ADOPT
         ICM   R13,B'0111',BACK_CHAIN+1(R13)
         BZ    UNCHAINED
         BCT   R2,CLIMB
UNCHAINED WTO  'Pascal is called, but the save areas are not chained', X
               ROUTCDE=11
         LA    R15,FAILED
TO_EXIT  SVC   3
ADOPT    ST    R13,SYSTEM_SAVE
         ST    R14,SYSTEM_RETURN
         MVC   SAVED_RETURN(4,R13),=A(STOPPED)
         LA    PARM,=H'0'
         BAL   ONWARD,BEGIN
         L     R1,SYSTEM_SAVE
         MVC   FOREIGN_ENTRY,SAVED_ENTRY(R1)
         ST    R1,FOREIGN_LIST
         MVC   FOREIGN_FRAME,STACK_TOP
         LR    R1,R11
         BR    R12
         DROP  BASE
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
* Ends the program as if its main routine had returned.
         DROP  R15
P@END    BALR  BASE,0
         USING *,BASE
         L     BASE,=A(ORIGIN)
         USING ORIGIN,BASE
         B     RETURNED
         DROP  BASE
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
         L     BASE,=A(ORIGIN)
         USING ORIGIN,BASE
         ST    R0,KIND
         STD   F0,FLOATS
         STD   F2,FLOATS+8
         STD   F4,FLOATS+16
         STD   F6,FLOATS+24
         SR    R0,R0
         SPM   R0
         L     GLOBAL,AREA
         XC    STACK_LIMIT,STACK_LIMIT
         L     R13,=A(SPARE_STACK)
         LA    R1,FAULT
         PASCAL P@REPORT
         B     FINISH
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
         C     R2,=A(P@START)     between that routine and the library?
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
WANTED   DC    A(4096,X'FFFFF8')  the least and the most storage
* The address of that, which is the anchor's, and its length. Without
* a Pascal main program, the FORTRAN library's anchor serves.
AREA     DC    A(P@FBASE,0)
P@AREA   EQU   AREA
SYSTEM_SAVE DS A
SYSTEM_RETURN DC A(0)             what P@JOIN took from that save area
P@GIVEN  EQU   SYSTEM_SAVE
OLD_PICA DS    A
STATUS   DS    F
BROKEN   DC    A(0)               the instruction that was broken
OPERATION DS   X                  its first byte
CATCHING DC    X'00'              whether our SPIE is in force
STOP_SAVE DC   18A(0)
OWN_SAVE DC    A(0,STOP_SAVE),16A(0)
*
* The record FAULT of dump.inc.
FAULT    DS    0D
         COPY  FAULT_FIELDS
*
* The stack for all that runs before and after the program.
         DS    XL4096
SPARE_STACK DS XL(FRAME_HEAD)
         END
