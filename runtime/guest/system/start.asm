* The start and the end of a program that has Pascal routines.
         COPY  LINKAGE
DESCRIPTOR DSECT
         COPY  DESCRIPTOR_FIELDS
P@START  CSECT
         ENTRY P@V1,P@JOIN,P@END
         ENTRY P@SPARE,P@OVER     for faults.asm
         ENTRY P@GIVEN            whose register 1 leads to the PARM
         EXTRN P@AREA,P@ALERT,P@TIMEUP
         EXTRN P@TRACE,P@FAILED   the dump refers to them weakly
         WXTRN IBCOM#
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
         L     R1,=A(P@AREA)
         ST    GLOBAL,0(,R1)
         XC    0(256,GLOBAL),0(GLOBAL)
         XC    256(256,GLOBAL),256(GLOBAL)
         AR    R5,GLOBAL
         ST    R5,AREA_END
         MVC   SAVE_AREA,=A(OWN_SAVE)
         MVC   MAIN_RETURN,=A(RETURNED)
         MVC   FORTRAN_LIBRARY,=A(IBCOM#)
*
         L     R13,=A(P@SPARE)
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
P@OVER   BALR  BASE,0
         USING *,BASE
         L     BASE,=A(ORIGIN)
         USING ORIGIN,BASE
         PASCAL P@FINISH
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
         L     R13,=A(P@SPARE)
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
* Ends the program as if its main routine had returned.
P@END    BALR  BASE,0
         USING *,BASE
         L     BASE,=A(ORIGIN)
         USING ORIGIN,BASE
         B     RETURNED
         DROP  BASE
*
         LTORG
WANTED   DC    A(4096,X'FFFFF8')  the least and the most storage
AREA     DS    2A                 what was obtained, and its length
SYSTEM_SAVE DS A
SYSTEM_RETURN DC A(0)             what P@JOIN took from that save area
P@GIVEN  EQU   SYSTEM_SAVE
OLD_PICA DS    A
STATUS   DS    F
CATCHING DC    X'00'              whether our SPIE is in force
STOP_SAVE DC   18A(0)
OWN_SAVE DC    A(0,STOP_SAVE),16A(0)
*
* The stack for all that runs before and after the program.
         DS    XL4096
P@SPARE  DS XL(FRAME_HEAD)
         END
