* Moves records through the DD DATA, and tells the operator how it went.
* The PARM is a request, a choice of exits and a count, as in P-00100.
*   Requests: P for PUT, W for WRITE, G for GET and R for READ.
*   Exits: - for none, S for SYNAD, and for a DCB ABEND exit either
*   I, which asks to ignore the error, or A, which asks for the abend.
* It returns 0, or 4 if DATA did not open, or 8 from SYNAD.
PROBE    CSECT
PARM     EQU   2
COUNT    EQU   3
FILE     EQU   4
OPTION   EQU   5
CODE     EQU   6
BASE     EQU   12
         SAVE  (14,12)
         LR    BASE,15
         USING PROBE,BASE
         ST    13,SAVEAREA+4
         LA    13,SAVEAREA
         L     PARM,0(,1)
         MVC   REQUEST(2),2(PARM)
         PACK  WORK,4(5,PARM)
         CVB   COUNT,WORK
         STAE  ABENDED
         LA    FILE,QUEUED
         CLI   REQUEST,C'R'
         BL    CHOSEN
         LA    FILE,BASIC
         USING IHADCB,FILE
CHOSEN   CLI   EXITS,C'S'
         BNE   NOSYNAD
         MVC   DCBSYNAD+1(3),=AL3(FAILED)
NOSYNAD  CLI   EXITS,C'I'
         BE    HASEXIT
         CLI   EXITS,C'A'
         BNE   OPENIT
HASEXIT  MVC   DCBEXLST+1(3),=AL3(EXITLIST)
OPENIT   CLI   REQUEST,C'G'
         BE    INPUT
         CLI   REQUEST,C'R'
         BE    INPUT
         OPEN  ((FILE),OUTPUT)
         B     OPENED
INPUT    OPEN  ((FILE),INPUT)
OPENED   LA    CODE,4
         TM    DCBOFLGS,X'10'
         BZ    FINISH
         SR    CODE,CODE
         MVC   RECORD(2),DCBLRECL
         LTR   COUNT,COUNT
         BZ    CLOSEIT
NEXT     CLI   REQUEST,C'P'
         BL    GETIT
         BE    PUTIT
         CLI   REQUEST,C'R'
         BE    READIT
         WRITE WRITING,SF,(FILE),RECORD
         CHECK WRITING
         B     MOVED
READIT   READ  READING,SF,(FILE),RECORD
         CHECK READING
         B     MOVED
GETIT    GET   (FILE),RECORD
         B     MOVED
PUTIT    PUT   (FILE),RECORD
MOVED    AP    TOTAL,=P'1'
         CLI   IGNORED,0
         BNE   CLOSEIT
         BCT   COUNT,NEXT
         B     CLOSEIT
FAILED   LA    CODE,8
         WTO   'PROBE SYNAD'
CLOSEIT  WTO   'PROBE CLOSES'
         CLOSE ((FILE))
FINISH   BAL   11,SHOWSUM
         L     13,SAVEAREA+4
         LR    15,CODE
         RETURN (14,12),RC=(15)
*
SHOWSUM  UNPK  SUMLINE+18(5),TOTAL
         OI    SUMLINE+22,X'F0'
         WTO   MF=(E,SUMLINE)
         BR    11
*
* The STAE exit shows the count, and lets the abend go on.
         DROP  BASE
         USING ABENDED,15
ABENDED  L     BASE,=A(PROBE)
         DROP  15
         USING PROBE,BASE
         LR    10,14
         BAL   11,SHOWSUM
         SR    15,15
         BR    10
*
* The DCB ABEND exit shows the abend code, reason and options.
DCBABEND LR    10,14
         LR    OPTION,1
         UNPK  EXITLINE+15(9),0(5,OPTION)
         TR    EXITLINE+15(8),DIGITS-C'0'
         MVI   EXITLINE+23,C' '
         WTO   MF=(E,EXITLINE)
         MVI   3(OPTION),0
         CLI   EXITS,C'I'
         BNER  10
         MVI   3(OPTION),4
         MVI   IGNORED,1
         BR    10
*
         LTORG
WORK     DS    D
SAVEAREA DS    18F
EXITLIST DC    X'91',AL3(DCBABEND)
REQUEST  DS    C
EXITS    DS    C
IGNORED  DC    X'00'
TOTAL    DC    PL3'0'
DIGITS   DC    C'0123456789ABCDEF'
SUMLINE  WTO   'PROBE RECORDS 00000',MF=L
EXITLINE WTO   'PROBE EXIT 00000000 ',MF=L
QUEUED   DCB   DSORG=PS,MACRF=(GM,PM),DDNAME=DATA,EODAD=CLOSEIT
BASIC    DCB   DSORG=PS,MACRF=(R,W),DDNAME=DATA,EODAD=CLOSEIT
RECORD   DC    32760X'00'
         DCBD  DSORG=PS
         END
