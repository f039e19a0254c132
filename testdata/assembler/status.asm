* p8000: status 4
* p8000: stderr PAREN04W LEFT OPEN
* CHECKS THE PARENTHESES ON SYSIN, REPORTS WITH WTO AND RETURNS
* 0 (BALANCED), 4 (LEFT OPEN) OR 20 (CLOSED TOO OFTEN).
         MACRO
&NAME    ENTER &SAVE=
&NAME    CSECT
         SAVE  (14,12),,*
         BALR  12,0
         USING *,12
         AIF   ('&SAVE' EQ '').LEAF
         LR    2,13
         LA    13,&SAVE
         ST    2,4(,13)
         ST    13,8(,2)
.LEAF    MEND
         MACRO
&NAME    QUIT  &TEXT,&CODE
&NAME    WTO   &TEXT
         LA    5,&CODE
         B     LEAVE
         MEND
STATUS   ENTER SAVE=SAVEAREA
         WTO   'PAREN00I CHECK STARTED'
         OPEN  (INDCB,(INPUT))
         LA    6,INDCB
NEXT     GET   (6),CARD
         LA    1,ARGS
         L     15,=V(BALANCE)
         BALR  14,15
         LTR   15,15
         BZ    NEXT
         QUIT  'PAREN20E CLOSED TOO OFTEN',20
ATEND    CLC   DEPTH,=F'0'
         BE    GOOD
         QUIT  'PAREN04W LEFT OPEN',4
GOOD     QUIT  'PAREN01I BALANCED',0
LEAVE    CLOSE (INDCB)
         LR    15,5
         L     13,4(,13)
         RETURN (14,12),RC=(15)
SAVEAREA DS    18F
DEPTH    DC    F'0'
ARGS     DC    A(CARD,DEPTH)
CARD     DS    CL80
         LTORG
INDCB    DCB   DDNAME=SYSIN,DSORG=PS,MACRF=(GM),EODAD=ATEND,           X
               RECFM=FB,LRECL=80,BLKSIZE=800
BALANCE  ENTER
         LM    2,3,0(1)
         L     4,0(,3)
         LA    5,80
         LA    6,1
COLUMN   CLI   0(2),C'('
         BNE   NOTLEFT
         AR    4,6
NOTLEFT  CLI   0(2),C')'
         BNE   STEP
         SR    4,6
         BM    TOOMANY
STEP     AR    2,6
         BCT   5,COLUMN
         ST    4,0(,3)
         RETURN (14,12),RC=0
TOOMANY  RETURN (14,12),RC=4
         END   STATUS
