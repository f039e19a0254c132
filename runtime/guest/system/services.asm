* The supervisor's services for storage, the job log and the time.
         COPY  LINKAGE
P@SERVIC CSECT
         WXTRN P@RESET,P@DBOPEN,P@GETPRM
*
* GET_STORAGE(length): its address, or 0.
P@GETM   SERVICE
         LR    R2,R1
         GETMAIN EC,LV=(R2),A=OBTAINED
         SR    R1,R1
         LTR   R15,R15
         BNZ   NONE
         L     R1,OBTAINED
NONE     LEAVE
OBTAINED DS    A
*
* FREE_STORAGE(start, length)
P@FREEM  SERVICE
         LR    R0,R2
         FREEMAIN R,LV=(0),A=(1)
         LEAVE
*
* WRITE_TO_OPERATOR(list)
P@WTO    SERVICE
         WTO   MF=(E,(1))
         LEAVE
*
* READ_CLOCK(var now): hundredths since midnight, and packed 00YYDDDF.
P@NOW    SERVICE
         LR    R2,R1
         TIME  BIN
         STM   R0,R1,0(R2)
         LEAVE
*
* TIME_LEFT: of the interval, in timer units.
P@LEFT   SERVICE
         TTIMER
         LR    R1,R0
         LEAVE
*
* USES_OTHER_FILES: whether the program can open files of its own.
P@OTHERS ROUTINE
         L     R1,RESET
         O     R1,DATABASE
         BZR   R14
         LA    R1,1
         BR    R14
RESET    DC    A(P@RESET)
DATABASE DC    A(P@DBOPEN)
*
* READS_PARM: whether the program calls getparm.
P@OWNPRM ROUTINE
         ICM   R1,B'1111',GETPARM
         BZR   R14
         LA    R1,1
         BR    R14
GETPARM  DC    A(P@GETPRM)
         END
