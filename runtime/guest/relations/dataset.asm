* The data set of a database: card images, through QSAM in move mode.
* Only one is open at a time.
         COPY  LINKAGE
         DCBD  DSORG=PS
P@DBQSAM CSECT
         EXTRN P@ABEXIT
CARD     EQU   80
USUAL_BLOCK EQU 39*CARD
MEMBER   EQU   44                 in the JFCB, as are the next three
FLAGS    EQU   52
KIND     EQU   86
DISPOSITION EQU 87
NOT_WRITTEN_BACK EQU X'08'
NAMES_MEMBER EQU X'01'
NEW      EQU   X'C0'
MOD      EQU   X'80'
OLD      EQU   X'40'
FORMAT   EQU   100                in the JFCB, as are the next two
LENGTH   EQU   104
VOLUME   EQU   118
VARYING  EQU   X'40'              in formats V and U
OBTAIN   EQU   27                 its SVC
OPEN_FLAG EQU  X'10'
DONE     EQU   0                  the outcomes of database.inc
EMPTY    EQU   1
FAILED   EQU   2
MISFIT   EQU   3
FULL     EQU   4
TO_REPLACE EQU 1                  an access of database.inc
*
* OPEN_CARDS(DD name, access): EMPTY, and nothing is open, if the data
* set is to be loaded but was never written, or is a member that its
* library lacks. MISFIT if the DD gives other records than cards.
P@DBOPEN SERVICE
         MVC   DATABASE(MODEL_LENGTH),MODEL
         MVC   DATABASE+DCBDDNAM-IHADCB(8),0(R1)
         MVC   NAMES(8),0(R1)
         MVI   JFCB+DISPOSITION,OLD in case there is no such DD
         RDJFCB (DATABASE)
         LTR   R2,R2
         BNZ   FOR_OUTPUT
         LTR   R15,R15
         BNZ   FOR_INPUT
         LA    R1,MISFIT
         TM    JFCB+FORMAT,VARYING
         BO    OPEN_DONE
         ICM   R0,B'0011',JFCB+LENGTH
         BZ    FITS
         CLC   JFCB+LENGTH(2),=Y(CARD)
         BNE   OPEN_DONE
FITS     MVC   NAMES+8(8),=CL8' '
         TM    JFCB+KIND,NAMES_MEMBER
         BZ    FIND_LABEL
         MVC   NAMES+8(8),JFCB+MEMBER
FIND_LABEL LA  R1,SEARCH
         SVC   OBTAIN
         ST    R15,NO_LABEL
         TM    JFCB+DISPOSITION,NEW
         BO    UNWRITTEN
         LTR   R15,R15
         BNZ   FOR_INPUT
         LR    R13,CALLER
         S     R13,=A(FRAME_HEAD)
         LA    R1,NAMES
         CLI   NAMES+8,C' '
         BE    SEQUENTIAL
         PASCAL P@BLDL
         B     ASKED
SEQUENTIAL PASCAL P@UNWRIT
         X     R1,=F'1'
ASKED    L     R13,SAVE_AREA
         LTR   R1,R1
         BNZ   FOR_INPUT
UNWRITTEN LA   R1,EMPTY
         B     OPEN_DONE
FOR_INPUT OPEN (DATABASE,(INPUT))
         B     OPENED
*
* Under DISP=MOD the new contents would go behind the old ones.
FOR_OUTPUT C   R2,=A(TO_REPLACE)
         BNE   EXTENDING
         TM    JFCB+DISPOSITION,OLD
         BO    AS_IT_IS
         XI    JFCB+DISPOSITION,MOD+OLD
         B     WITH_JFCB
EXTENDING NI   JFCB+DISPOSITION,255-NEW
         OI    JFCB+DISPOSITION,MOD
         OI    JFCB+FLAGS,NOT_WRITTEN_BACK
WITH_JFCB OPEN (DATABASE,(OUTPUT)),TYPE=J
         B     OPENED
AS_IT_IS OPEN  (DATABASE,(OUTPUT))
OPENED   LA    R1,DONE
         TM    DATABASE+DCBOFLGS-IHADCB,OPEN_FLAG
         BO    OPEN_DONE
         LA    R1,FAILED
OPEN_DONE LEAVE
*
* The DCB exit: keeps a block size that is a number of cards.
         USING IHADCB,R1
         USING BLOCKING,R15
BLOCKING SR    R2,R2
         LH    R3,DCBBLKSI
         LTR   R3,R3
         BNP   USUAL
         D     R2,=A(CARD)
         LTR   R2,R2
         BZR   R14
USUAL    MVC   DCBBLKSI,=Y(USUAL_BLOCK)
         BR    R14
         DROP  R1,R15
*
* FINISH_CARDS: closes, with the outcome DONE, FAILED or FULL.
P@DBSHUT SERVICE
         LR    R13,CALLER
         S     R13,=A(FRAME_HEAD)
         LA    R1,DATABASE
         PASCAL P@SHUT
         LCR   R1,R1
         IC    R1,OUTCOMES(R1)
         LEAVE
OUTCOMES DC    AL1(DONE,FAILED,FULL)
*
* HAS_LABEL
P@DBDISK ROUTINE
         SR    R1,R1
         C     R1,NO_LABEL
         BNER  R14
         LA    R1,1
         BR    R14
*
* MEMBER_NAME
P@DBMEMB ROUTINE
         LA    R1,NAMES+8
         BR    R14
         DROP  R15
*
* GET_CARD(var card): EMPTY at the end.
P@DBGET  SERVICE
         LR    R0,R1
         GET   DATABASE,(0)
         LA    R1,DONE
         LEAVE
AT_END   LA    R1,EMPTY
         LEAVE
ERROR    LA    R1,FAILED
         LEAVE
*
* PUT_CARD(var card)
P@DBPUT  SERVICE
         LR    R0,R1
         PUT   DATABASE,(0)
         LA    R1,DONE
         TM    DATABASE+DCBOFLGS-IHADCB,OPEN_FLAG
         BO    PUT_DONE
         LA    R1,FULL
PUT_DONE LEAVE
*
         LTORG
EXITS    DC    0F'0',X'05',AL3(BLOCKING),X'11',AL3(P@ABEXIT)
         DC    X'87',AL3(JFCB)
NO_LABEL DC    F'1'               the return code of OBTAIN
NAMES    DS    CL16               of the DD and of its member
SEARCH   DC    X'C1000000',A(JFCB,JFCB+VOLUME,LABEL)
MODEL    DCB   DSORG=PS,MACRF=(GM,PM),DDNAME=NONE,EODAD=AT_END,        X
               SYNAD=ERROR,EXLST=EXITS,RECFM=FB,LRECL=CARD,BFALN=D,    X
               BUFNO=2
MODEL_LENGTH EQU *-MODEL
         DS    0D
LABEL    DS    XL152
DATABASE DS    XL(MODEL_LENGTH)
         DS    0D
JFCB     DS    XL176
         END
