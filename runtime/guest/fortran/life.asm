* The start and the end of a program that uses the FORTRAN library.
         COPY  LINKAGE
         COPY  FORTRAN
P@FLIFE  CSECT
         EXTRN P@AREA,P@ALERT,P@TIMEUP,P@FMEND,P@FPRINT
         WXTRN P@FSHUT,P@FOVER,P@GIVEN
CODE     EQU   R8
EXIT_SVC EQU   3
HOME     EQU   FOREIGN_LIST,4     the main program's caller's save area
*
* BEGIN(an address in the main program): catches interruptions and,
* unless Pascal's start does, the time limit. A second call is ignored.
P@FBEGIN SERVICE
         OC    HOME,HOME
         BNZ   BEGUN
         MVC   HOME+1(3),FOREIGN_FRAME+1
         ST    R1,FOREIGN_ENTRY
         SPIE  P@ALERT,((1,7),(9,13),15)
         ST    R1,OLD_PICA
         SR    R0,R0
         ICM   R1,B'1111',=A(P@FOVER)
         BZ    SET_MASK
         L     R0,=X'02000000'    OVERFL must learn of underflow
SET_MASK SPM   R0
         L     R1,=A(P@AREA)
         C     GLOBAL,0(,R1)
         BNE   BEGUN
         MVI   TIMER+3,TIMER_RUNNING
         STIMER TASK,P@TIMEUP,TUINTVL=LONGEST
BEGUN    LEAVE
*
* QUIT(return code): closes the units, undoes BEGIN, and returns
* through the save area that the main program gave.
P@FQUIT  SERVICE
         LR    CODE,R1
         MVI   TIMER+3,TIMER_OFF
         XC    STACK_LIMIT,STACK_LIMIT
         L     R13,STACK_TOP
         PASCAL P@FTOTAL
         ICM   R15,B'1111',=A(P@FSHUT)
         BZ    NO_UNITS
         BALR  R14,R15
NO_UNITS PASCAL P@CLOSEX          a dump may have opened the printer
         L     R13,SAVE_AREA
         ICM   R2,B'1111',HOME
         BZ    NO_HOME
         XC    HOME,HOME
         L     R1,OLD_PICA
         SPIE  MF=(E,(1))
         TTIMER CANCEL
         LR    R13,R2
         LR    R15,CODE
         RETURN (14,12),RC=(15)
NO_HOME  LR    R15,CODE
         SVC   EXIT_SVC
*
* HAS_PASCAL_MAIN
P@FGUEST ROUTINE
         L     R2,=A(P@AREA)
         SR    R1,R1
         C     GLOBAL,0(,R2)
         BER   R14
         LA    R1,1
         BR    R14
*
* PARM_LIST: the argument list of the main program, or 0.
P@FPARM  ROUTINE
         L     R1,HOME
         L     R2,=A(P@AREA)
         C     GLOBAL,0(,R2)
         BE    IN_AREA
         L     R1,=A(P@GIVEN)
         L     R1,0(,R1)
IN_AREA  LTR   R1,R1
         BZR   R14
         L     R1,AREA_R1(,R1)
         BR    R14
*
         LTORG
OLD_PICA DS    A
LONGEST  DC    X'7FFFFFFF'        timer units
         END
