* What the system can tell of a data set before it is opened.
         COPY  LINKAGE
         DCBD  DSORG=PO
P@INQUIR CSECT
OBTAIN   EQU   27                 its SVC
JFCB_FLAGS EQU 52
NOT_WRITTEN_BACK EQU X'08'
JFCB_KIND EQU  86
NAMES_MEMBER EQU X'01'
*
* READ_LABEL(name, volume, var label): whether a disk has it.
P@LABEL  SERVICE
         STM   R1,R3,SEARCH+4
         LA    R1,SEARCH
         SVC   OBTAIN
         SR    R1,R1
         LTR   R15,R15
         BNZ   NO_LABEL
         LA    R1,1
NO_LABEL LEAVE
*
* TASK_IO_TABLE: the address of the TIOT.
P@TIOT   SERVICE
         EXTRACT TIOT,'S',FIELDS=(TIOT)
         L     R1,TIOT
         LEAVE
*
* HAS_MEMBER(var name): whether the directory of that library has it.
* The name is that of the DD, then that of the member.
P@BLDL   SERVICE
         MVC   LIBRARY(MODEL_LENGTH),MODEL
         MVC   LIBRARY+DCBDDNAM-IHADCB(8),0(R1)
         MVC   MEMBER,8(R1)
         RDJFCB (LIBRARY)
         OI    JFCB+JFCB_FLAGS,NOT_WRITTEN_BACK
         NI    JFCB+JFCB_KIND,255-NAMES_MEMBER
         OPEN  (LIBRARY,(INPUT)),TYPE=J
         SR    R8,R8
         TM    LIBRARY+DCBOFLGS-IHADCB,DCBOFOPN
         BZ    ANSWER
         BLDL  LIBRARY,LIST
         LTR   R15,R15
         BNZ   ABSENT
         LA    R8,1
ABSENT   CLOSE (LIBRARY)
ANSWER   LR    R1,R8
         LEAVE
*
         LTORG
SEARCH   DC    0F'0',X'C1000000',3A(0)
TIOT     DS    A
LIST     DC    H'1,14'
MEMBER   DS    CL8
         DS    XL6
EXITS    DC    0F'0',X'87',AL3(JFCB)
MODEL    DCB   DSORG=PO,MACRF=R,DDNAME=NONE,EXLST=EXITS,RECFM=U,       X
               BLKSIZE=256
MODEL_LENGTH EQU *-MODEL
         DS    0D
LIBRARY  DS    XL(MODEL_LENGTH)
         DS    0D
JFCB     DS    XL176
         END
