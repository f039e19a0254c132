* Tells a data set that was never written. It has no end-of-file mark,
* so reading it would give what an earlier one left on its tracks.
         COPY  LINKAGE
         DCBD  DSORG=PS
* This lies on the stack, below the caller's frame.
WORK     DSECT
JFCB     DS    XL176
JFCB_VOLUME EQU JFCB+118
LABEL    DS    XL152
ORGANISATION EQU LABEL+38
NOT_SEQUENTIAL EQU X'A2'          indexed, direct or partitioned
LAST_BLOCK EQU LABEL+54,3         DS1LSTAR
SEARCH   DS    4A                 the list for OBTAIN
WORK_LENGTH EQU *-WORK
*
P@UNUSED CSECT
OBTAIN   EQU   27                 its SVC
FIRST_ENTRY EQU 24                in the TIOT. It starts with a length
ENTRY_NAME EQU 4
NAME     EQU   R8
AREA     EQU   R9
*
* IS_UNWRITTEN(DD name): whether the DD has one data set, which is
* sequential and has a label on a disk that counts no block.
P@UNWRIT SERVICE
         LR    NAME,R1
         LR    AREA,CALLER
         S     AREA,=A(WORK_LENGTH)
         USING WORK,AREA
         STCM  AREA,B'0111',EXITS+1
         MVC   PROBE+DCBDDNAM-IHADCB(8),0(NAME)
         RDJFCB (PROBE)
         LTR   R15,R15
         BNZ   NO
         CLI   JFCB_VOLUME,C' '
         BNH   NO
         L     R0,=X'C1000000'
         LA    R1,JFCB
         LA    R2,JFCB_VOLUME
         LA    R3,LABEL
         STM   R0,R3,SEARCH
         LA    R1,SEARCH
         SVC   OBTAIN
         LTR   R15,R15
         BNZ   NO
         TM    ORGANISATION,NOT_SEQUENTIAL
         BNZ   NO
         OC    LAST_BLOCK,LAST_BLOCK
         BNZ   NO
         LR    R1,NAME
         LR    R13,AREA
         S     R13,=A(FRAME_HEAD)
         LA    R15,P@CONCAT
         BALR  R14,R15
         X     R1,=F'1'
         LEAVE
NO       SR    R1,R1
         LEAVE
*
* IS_CONCATENATED(DD name). The further data sets of a DD have entries
* without a name.
P@CONCAT SERVICE
         LR    NAME,R1
         EXTRACT TIOT,'S',FIELDS=(TIOT)
         L     R2,TIOT
         LA    R2,FIRST_ENTRY(,R2)
         SR    R1,R1
NEXT     ICM   R1,B'0001',0(R2)
         BZ    ANSWER
         CLC   ENTRY_NAME(8,R2),0(NAME)
         LA    R2,0(R1,R2)
         BNE   NEXT
         ICM   R1,B'0001',0(R2)
         BZ    ANSWER
         LA    R1,1
         CLI   ENTRY_NAME(R2),C' '
         BE    ANSWER
         SR    R1,R1
ANSWER   LEAVE
*
         LTORG
TIOT     DS    A
EXITS    DC    0F'0',X'87',AL3(0)
PROBE    DCB   DSORG=PS,MACRF=R,DDNAME=NONE,EXLST=EXITS
         END
