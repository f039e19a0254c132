* WRITES THE RECORDS THAT THE CARDS OF SYSIN HOLD TO THE DD OUT.
* A CARD HAS 35 BYTES IN HEXADECIMAL: 32 OF DATA, AND A CHECKSUM OF
* ALL THE DATA SO FAR. A RECORD IS A HALFWORD LENGTH AND ITS BYTES,
* PADDED WITH BLANKS TO 80. THE LENGTH 65535 ENDS THE DATA.
* THE RETURN CODE IS 8 IF A CARD IS DAMAGED OR MISSING.
DECODE   CSECT
VALUE    EQU   2
FROM     EQU   3
TO       EQU   4
PAIRS    EQU   5
LENGTH   EQU   6
NEXT     EQU   7
LEFT     EQU   8                  BYTES IN THE CARD, PLUS 1
SUM      EQU   9
BACK     EQU   10
TAIL     EQU   11                 OF THE RECORD SO FAR
         STM   14,12,12(13)
         LR    12,15
         USING DECODE,12
         ST    13,AREA+4
         LA    13,AREA
         LA    1,DCBS
         SVC   19                 OPEN
         TM    IN+48,X'10'
         BZ    EXIT
         TM    OUT+48,X'10'
         BZ    EXIT
         SR    SUM,SUM
         LA    LEFT,1
RECORD   BAL   BACK,BYTE
         LR    LENGTH,VALUE
         SLL   LENGTH,8
         BAL   BACK,BYTE
         OR    LENGTH,VALUE
         CH    LENGTH,=H'6144'
         BH    DONE
         MVI   BUFFER,C' '
         MVC   BUFFER+1(79),BUFFER
         LA    TAIL,BUFFER
         LTR   LENGTH,LENGTH
         BZ    PUT
MOVE     BAL   BACK,BYTE
         STC   VALUE,0(,TAIL)
         LA    TAIL,1(,TAIL)
         BCT   LENGTH,MOVE
PUT      LA    1,OUT
         LA    0,BUFFER
         L     15,48(,1)
         BALR  14,15
         B     RECORD
DONE     MVI   CODE+3,0
EXIT     MVI   DCBS+4,X'80'
         LA    1,DCBS
         SVC   20                 CLOSE
         L     15,CODE
         L     13,AREA+4
         L     14,12(,13)
         LM    0,12,20(13)
         BR    14
BYTE     BCT   LEFT,TAKE
         LA    1,IN
         LA    0,CARD
         L     15,48(,1)
         BALR  14,15
         LA    FROM,CARD
         LA    TO,BYTES
         LA    PAIRS,35
PAIR     BAL   14,DIGIT
         LR    0,VALUE
         SLL   0,4
         BAL   14,DIGIT
         OR    VALUE,0
         STC   VALUE,0(,TO)
         LA    TO,1(,TO)
         CH    PAIRS,=H'3'
         BNH   SUMMED
         MH    SUM,=H'33'
         LA    SUM,1(SUM,VALUE)
SUMMED   BCT   PAIRS,PAIR
         CLM   SUM,7,BYTES+32
         BNE   EXIT
         LA    LEFT,32
         LA    NEXT,BYTES
TAKE     SR    VALUE,VALUE
         IC    VALUE,0(,NEXT)
         LA    NEXT,1(,NEXT)
         BR    BACK
DIGIT    IC    VALUE,0(,FROM)
         CLI   0(FROM),C'0'
         LA    FROM,1(,FROM)
         BNL   *+8
         LA    VALUE,9(,VALUE)
         N     VALUE,=F'15'
         BR    14
         LTORG
CODE     DC    F'8'
DCBS     DC    A(IN),X'8F',AL3(OUT)
IN       DC    5F'0',A(1),X'00004000',A(1,EXIT),X'90000000'
         DC    CL8'SYSIN',X'02005000',A(1,1,0,0,1,1,1,80,1,0,1)
OUT      DC    5F'0',A(1),X'00004000',A(1,1,0)
         DC    CL8'OUT',X'02000050',A(1,1,0,0,1,1,1,0,1,0,1)
AREA     DS    18F
CARD     DS    CL80
BYTES    DS    CL35
BUFFER   DS    CL6144
         END   DECODE
