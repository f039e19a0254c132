* PDUMP(a, b, f, ...) prints the storage from a to b in format f on unit
* 6, for each three arguments. DUMP then stops the program. They write
* through IBCOM#, as a compiled routine would.
         COPY  ENTRIES
STOPS    EQU   R4                 not zero for DUMP
LIST     EQU   R5
FIRST    EQU   R6                 of the elements still to print
FINAL    EQU   R7
STYLE    EQU   R8
LENGTH   EQU   R9                 of an element
OWN_BASE EQU   R12
IBCOM_WRITE EQU 4
IBCOM_ITEM EQU 8
IBCOM_ARRAY EQU 12
IBCOM_END EQU  16
IBCOM_FINISH EQU 68
*
* A style: the word that tells IBCOM# the length, type and count of the
* items of a whole line; an element's length; the format.
STYLE_ITEMS EQU 0
STYLE_LENGTH EQU 4
STYLE_FORMAT EQU 5
STYLE_SIZE EQU 32
LAST_STYLE EQU 9
         MACRO
         STYLED &TYPE,&ITEM,&COUNT,&ELEMENT,&EDIT
         DC    AL1(&ITEM,&TYPE*16),H'&COUNT',AL1(&ELEMENT)
         DC    CL(STYLE_SIZE-STYLE_FORMAT)'(A1,Z6,3X,&COUNT.(&EDIT))'
         MEND
*
         MACRO
&NAME    DUMPER &STOPS
&NAME    ENTER LAST=R12
         LA    STOPS,&STOPS
         L     OWN_BASE,=V(P@FDUMP)
         BR    OWN_BASE
         LTORG
         MEND
*
         MACRO
&NAME    IBCOM &OFFSET
.* The parameters follow on a word boundary.
&NAME    L     R15,=V(IBCOM#)
         CNOP  0,4
         BAL   R14,&OFFSET.(,R15)
         MEND
*
PDUMP    DUMPER 0
DUMP     DUMPER 1
         DROP  R15
*
P@FDUMP  CSECT
         USING P@FDUMP,OWN_BASE
         ST    R13,OWN_AREA+AREA_BACK
         LA    R13,OWN_AREA
         MVI   CONTROL,C'1'
         LTR   LIST,R1
         BZ    DONE
*
* A missing limit is the first one; a missing or unknown format is 0.
NEXT_RANGE SR  STYLE,STYLE
         L     FIRST,0(,LIST)
         LR    FINAL,FIRST
         TM    0(LIST),LAST
         BO    ORDER
         LA    LIST,4(,LIST)
         L     FINAL,0(,LIST)
         TM    0(LIST),LAST
         BO    ORDER
         LA    LIST,4(,LIST)
         L     R1,0(,LIST)
         CLC   0(4,R1),=A(LAST_STYLE)
         BH    ORDER
         L     STYLE,0(,R1)
ORDER    LA    FIRST,0(,FIRST)
         LA    FINAL,0(,FINAL)
         CR    FIRST,FINAL
         BNH   PREPARE
         LR    R0,FIRST
         LR    FIRST,FINAL
         LR    FINAL,R0
PREPARE  MH    STYLE,=Y(STYLE_SIZE)
         LA    STYLE,STYLES(STYLE)
         LA    R0,STYLE_FORMAT(,STYLE)
         STCM  R0,B'0111',FORMAT+1
         SR    LENGTH,LENGTH
         IC    LENGTH,STYLE_LENGTH(,STYLE)
*
NEXT_LINE ST   FIRST,ARRAY
         MVC   ITEMS,STYLE_ITEMS(STYLE)
         SR    R0,R0
         LR    R1,FINAL
         SR    R1,FIRST
         DR    R0,LENGTH
         LA    R1,1(,R1)
         MR    R0,LENGTH          the bytes that are left
         SR    R2,R2
         IC    R2,ITEMS
         DR    R0,R2              the items
         CH    R1,ITEMS+2
         BNL   WRITE
         STH   R1,ITEMS+2
WRITE    MH    R2,ITEMS+2
         AR    FIRST,R2
         IBCOM IBCOM_WRITE
         DC    F'6'
FORMAT   DC    X'01',AL3(0)
         IBCOM IBCOM_ITEM
         DC    X'0120',S(CONTROL)
         IBCOM IBCOM_ITEM
         DC    X'0450',S(ARRAY)
         IBCOM IBCOM_ARRAY
ARRAY    DC    A(0)
ITEMS    DC    F'0'
         IBCOM IBCOM_END
         MVI   CONTROL,C' '
         CR    FIRST,FINAL
         BNH   NEXT_LINE
         MVI   CONTROL,C'0'
         TM    0(LIST),LAST
         LA    LIST,4(,LIST)
         BZ    NEXT_RANGE
*
DONE     LTR   STOPS,STOPS
         BZ    GO_ON
         IBCOM IBCOM_FINISH
         DC    H'0'
GO_ON    L     R13,OWN_AREA+AREA_BACK
         RETURN (14,12),RC=0
         LTORG
OWN_AREA DC    18A(0)
*
* IBCOM#'s types.
LOGICAL1 EQU   2
LOGICAL4 EQU   3
INTEGER2 EQU   4
INTEGER4 EQU   5
REAL8    EQU   6
REAL4    EQU   7
STYLES   DS    0F
         STYLED INTEGER4,4,12,4,Z10
         STYLED LOGICAL1,1,40,1,L3
         STYLED LOGICAL4,4,40,4,L3
         STYLED INTEGER2,2,17,2,I7
         STYLED INTEGER4,4,10,4,I12
         STYLED REAL4,4,7,4,E17.8
         STYLED REAL8,8,4,8,D25.16
         STYLED REAL4,4,6,8,E17.8
         STYLED REAL8,8,4,16,D25.16
         STYLED LOGICAL1,1,120,4,A1
CONTROL  DS    C                  of the printer's carriage
         END
