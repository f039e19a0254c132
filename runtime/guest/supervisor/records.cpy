* GET, PUT and TRUNC: between records and the lines of the devices.
PENDING  EQU   X'01'              DCBCIND1: PUT has located a record
NOTLAST  EQU   X'01'              the flags of a segment
NOTFIRST EQU   X'02'
*
GETPUT   LR    RDCB,R1
         CLC   DCBTIOT,=Y(DDOUT)
         BL    GET
* As in the emulator, a long line that is finished, which its
* descriptor shows, goes before those of another DCB.
         ICM   RDCB,B'1111',LASTPUT
         BZ    PUT
         CLI   DCBCIND2,MERGED
         BNE   PUT
         L     R1,DCBRECAD
         ICM   R0,B'1111',0(R1)
         BZ    PUT
         BAL   R6,LOCATED
PUT      L     RDCB,REG1
         LA    RDCB,0(,RDCB)
         TM    DCBCIND1,MOVEMODE
         BO    PUTMOVE
         BAL   R6,LOCATED
         OI    DCBCIND1,PENDING
         ST    RDCB,LASTPUT
         L     R1,DCBRECAD
         ST    R1,REG1
         XC    0(4,R1),0(R1)
         LH    R0,DCBLRECL
         ST    R0,REG0            the room for a segment
         B     RESUME
PUTMOVE  L     R10,REG0
         LA    R6,RESUME
         B     RECORD
TRUNC    LR    RDCB,R1
         LA    R6,RESUME
*
* Prints the record that PUT has located, if any. Returns by R6.
LOCATED  LTR   RDCB,RDCB
         BZR   R6
         TM    DCBCIND1,PENDING
         BZR   R6
         NI    DCBCIND1,255-PENDING
         L     R10,DCBRECAD
*
* Prints the record at R10, as R11 bytes. Returns by R6.
RECORD   LH    R11,DCBLRECL
         MVI   OUTFLAGS,0
         TM    DCBRECFM,DCBRECU
         BO    TEXT
         TM    DCBRECFM,DCBRECV
         BO    VARIABLE
         BAL   R14,TRIM
         B     TEXT
VARIABLE LH    R11,0(,R10)
         MVC   OUTFLAGS,2(R10)
         LA    R10,4(,R10)
         S     R11,=F'4'
         BM    IOABEND
TEXT     LTR   R11,R11
         BZ    TEXTEND
TEXTBYTE IC    R1,0(,R10)
         BAL   R14,PRINT
         LA    R10,1(,R10)
         BCT   R11,TEXTBYTE
TEXTEND  TM    OUTFLAGS,NOTLAST
         BOR   R6
         BAL   R14,ENDLINE
         BR    R6
*
* Shortens the R11 bytes at R10 by the blanks at their end.
TRIM     LA    R1,0(R10,R11)
         BCTR  R1,0
         CLI   0(R1),C' '
         BNER  R14
         BCT   R11,TRIM
         BR    R14
*
* Collects the pieces of a line at R12, where R9 bytes are left.
GET      L     R12,DCBRECAD
         LH    R9,DCBPRECL
         TM    INFLAGS,NOTLAST
         MVI   INFLAGS,0
         BZ    GETROOM
         MVI   INFLAGS,NOTFIRST
GETROOM  TM    DCBRECFM,DCBRECF
         BO    GETPIECE
         LA    R12,4(,R12)
         S     R9,=F'4'
GETPIECE BAL   R6,NEXTCARD
         SR    R9,R11
         BM    TOOLONG
         LR    R2,R12
         LR    R3,R11
         MVCL  R2,R10
         LR    R12,R2
         CLI   MORE,0
         BE    GETEND
         TM    DCBRECFM,DCBRECV+DCBRECSB
         BNO   GETPIECE
         C     R9,=F'80'
         BNL   GETPIECE
         OI    INFLAGS,NOTLAST
*
GETEND   L     R10,DCBRECAD
         TM    DCBRECFM,DCBRECV
         BO    GETSIZE
         LR    R4,R12
         LR    R5,R9
         L     R3,=X'40000000'
         MVCL  R4,R2              pads with blanks
         LR    R12,R4
GETSIZE  SR    R12,R10
         STH   R12,DCBLRECL
         TM    DCBRECFM,DCBRECF
         BO    DELIVER
         STH   R12,0(,R10)
         MVC   2(1,R10),INFLAGS
         MVI   3(R10),0
DELIVER  ST    R10,REG1
         TM    DCBCIND1,MOVEMODE
         BZ    RESUME
         L     R2,REG0
         ST    R2,REG1
         LR    R3,R12
         LR    R11,R12
         MVCL  R2,R10
         B     RESUME
*
ENDDATA  L     R15,DCBEODAD
         L     R14,REG14
         TM    DCBEODAD+3,X'01'
         BZ    CALLUSER
         LA    R1,X'337'
         B     ABEND
*
TOOLONG  SAY   'A LINE OF SYSIN IS LONGER THAN A CARD OR A RECORD'
         ST    RDCB,REG1
         MVI   REG1,X'80'         an error of input
         L     R15,DCBSYNAD
         LA    R14,SYNADEND
         TM    DCBSYNAD+3,X'01'
         BZ    CALLUSER
IOABEND  LA    R1,X'001'
         B     ABEND
*
LASTPUT  DC    A(0)               the DCB that last located a record
INFLAGS  DC    X'00'
OUTFLAGS DC    X'00'
