* Sequential data sets, through QSAM in locate mode.
         COPY  LINKAGE
         COPY  OPENING
         COPY  TRANSFER
         DCBD  DSORG=PS
P@QSAM   CSECT
         USING IHADCB,DCB
CHOICE   EQU   3                  in the list of the ABEND exit
IGNORE   EQU   4
*
* PREPARE_DCB(var dcb): all but its DD name and attributes.
P@DCB    PREPARE
*
* OPEN_DCB(var dcb, option, with the JFCB that READ_JFCB gave)
P@OPEN   SERVICE
         LR    DCB,R1
         DCBLIST DCB,R2
         LTR   R3,R3
         BNZ   WITH_JFCB
         OPEN  MF=(E,SCRATCH(CALLER))
         LEAVE
WITH_JFCB MVI  FORGIVES,1
         OPEN  MF=(E,SCRATCH(CALLER)),TYPE=J
         MVI   FORGIVES,0
         LEAVE
*
ATTRIBUTES DCBEXIT P@ATTRIB
*
* READ_JFCB(var dcb, var jfcb): whether there is such a DD.
P@JFCB   SERVICE
         GETJFCB
         SR    R1,R1
         LTR   R15,R15
         BNZ   FAILURE
         LA    R1,1
FAILURE  LEAVE
*
* The DCB ABEND exit. While OPEN has a JFCB, a missing member and the
* like leave the DCB closed, if the system allows that.
         USING FORGIVING,R15
FORGIVING CLI  FORGIVES,0
         L     R15,=V(P@ABEXIT)
         DROP  R15
         BER   R15
         NI    CHOICE(R1),IGNORE
         BR    R14
*
* GET_RECORD(var dcb): its address, 0 at the end, or IO_ERROR.
P@QGET   SERVICE
         GET   (1)
         LA    R1,0(,R1)
         LEAVE
AT_END   SR    R1,R1
         LEAVE
ERROR    SR    R1,R1
         BCTR  R1,0
         LEAVE
*
* PUT_RECORD(var dcb, var room): where to build the next record, IO_ERROR
* or FULL. For a spanned one, room is what the block has left.
P@QPUT   SERVICE
         LR    DCB,R1
         PUT   (1)
         IFFULL DCBOFLGS
         ST    R0,0(,R2)
         LA    R1,0(,R1)
         LEAVE
*
* END_BLOCK(var dcb): 0, IO_ERROR or FULL.
P@QTRUNC SERVICE
         LR    DCB,R1
         TRUNC (1)
         IFFULL DCBOFLGS
         SR    R1,R1
         LEAVE
*
         LTORG
FORGIVES DC    X'00'
EXITS    DC    0F'0',X'05',AL3(ATTRIBUTES),X'11',AL3(FORGIVING)
JFCB_EXIT DC   X'87',AL3(0)
MODEL    DCB   DSORG=PS,MACRF=(GL,PL),DDNAME=NONE,EODAD=AT_END,        X
               SYNAD=ERROR,EXLST=EXITS,BFTEK=S
MODEL_LENGTH EQU *-MODEL
         END
