* The data set of a database: card images, through QSAM in move mode.
* Only one is open at a time.
         COPY  LINKAGE
         DCBD  DSORG=PS
P@DBQSAM CSECT
CARD     EQU   80
USUAL_BLOCK EQU 39*CARD
DISPOSITION EQU 87                in the JFCB
NEW      EQU   X'C0'
MOD      EQU   X'80'
OLD      EQU   X'40'
FORMAT   EQU   100                in the JFCB, as are the next two
LENGTH   EQU   104
VOLUME   EQU   118
VARYING  EQU   X'40'              in formats V and U
LAST_BLOCK EQU 54                 DS1LSTAR, in the label's data
OBTAIN   EQU   27                 its SVC
OPEN_FLAG EQU  X'10'
DONE     EQU   0                  the outcomes of database.inc
EMPTY    EQU   1
FAILED   EQU   2
MISFIT   EQU   3
*
* OPEN_CARDS(DD name, for output): EMPTY, and nothing is open, if the
* data set is to be read but was never written. Its tracks would still
* hold what an earlier data set left there. MISFIT if the DD gives
* other records than cards.
P@DBOPEN SERVICE
         MVC   DATABASE(MODEL_LENGTH),MODEL
         MVC   DATABASE+DCBDDNAM-IHADCB(8),0(R1)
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
FITS     TM    JFCB+DISPOSITION,NEW
         BO    UNWRITTEN
         LA    R1,SEARCH
         SVC   OBTAIN
         LTR   R15,R15
         BNZ   FOR_INPUT          it has no label on a disk
         OC    LABEL+LAST_BLOCK(3),LABEL+LAST_BLOCK
         BNZ   FOR_INPUT
UNWRITTEN LA   R1,EMPTY
         B     OPEN_DONE
FOR_INPUT OPEN (DATABASE,(INPUT))
         B     OPENED
*
* Under DISP=MOD the new contents would go behind the old ones.
FOR_OUTPUT TM  JFCB+DISPOSITION,OLD
         BO    AS_IT_IS
         XI    JFCB+DISPOSITION,MOD+OLD
         OPEN  (DATABASE,(OUTPUT)),TYPE=J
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
* CLOSE_CARDS, and free the buffers: 0, or 1 after an error. That
* cannot leave CLOSE through SYNAD, and goes to the ABEND exit.
P@DBSHUT SERVICE
         MVC   DATABASE+DCBSYNA-IHADCB(3),=AL3(1)
         MVI   HAS_FAILED(CALLER),0
         CLOSE (DATABASE)
         FREEPOOL DATABASE
         SR    R1,R1
         IC    R1,HAS_FAILED(,CALLER)
         LEAVE
*
         COPY  CLOSING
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
         LEAVE
*
         LTORG
EXITS    DC    0F'0',X'05',AL3(BLOCKING),X'11',AL3(ABENDING)
         DC    X'87',AL3(JFCB)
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
