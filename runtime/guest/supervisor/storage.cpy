* GETMAIN and FREEMAIN. AREAS holds the start and end of each free
* area, in no order; no two touch. Subpools are not kept apart.
LASTAREA DC    A(AREAS)           the last pair that was ever used
*
* The list of SVC 4 and SVC 5.
MAINSIZE EQU   0                  the length, or A(least, most)
MAINWORD EQU   4                  where the address goes
MAINMODE EQU   8
MAINMANY EQU   X'80'              a list of lengths, unless:
MAINVARY EQU   X'40'              as much as there is
MAINASKS EQU   X'20'              a return code in place of an abend
*
* SVC 10: R0 has the length. A negative R1 asks for storage.
GETFREE  L     R2,REG0
         LA    R2,0(,R2)
         TM    REG1,X'80'
         BZ    GIVEBACK
         L     R3,JOBLIMIT
         BAL   R14,TAKE
         ST    R1,REG1
         LTR   R1,R1
         BNZ   SUCCEED
         LA    R1,X'80A'
         B     ABEND
*
GETLIST  LR    R6,R1
         L     R2,MAINSIZE(,R6)
         LA    R2,0(,R2)
         TM    MAINMODE(R6),MAINMANY+MAINVARY
         BM    NOSTORE
         BZ    GETSIZED
         LM    R10,R11,0(R2)      the least and the most
         BAL   R14,LARGEST
         CLR   R2,R11
         BNH   GETLEAST
         LR    R2,R11
GETLEAST CLR   R2,R10
         BNL   GETSIZED
         LR    R2,R10
GETSIZED L     R3,JOBLIMIT
         BAL   R14,TAKE
         LTR   R1,R1
         BZ    GETFAILS
         L     R3,MAINWORD(,R6)
         ST    R1,0(,R3)
         TM    MAINMODE(R6),MAINVARY
         BZ    SUCCEED
         ST    R2,4(,R3)
         B     SUCCEED
GETFAILS TM    MAINMODE(R6),MAINASKS
         BO    REFUSE
NOSTORE  LA    R1,X'804'
         B     ABEND
*
FREELIST L     R3,MAINWORD(,R1)
         L     R2,MAINSIZE(,R1)
         TM    MAINMODE(R1),MAINMANY+MAINVARY
         BM    NOTOWNED
         BZ    FREESIZE
         L     R2,4(,R3)
FREESIZE L     R1,0(,R3)
         LA    R1,0(,R1)
*
* Frees R2 bytes at R1, joined with the free areas on either side.
GIVEBACK LA    R2,7(,R2)
         N     R2,=F'-8'
         BZ    SUCCEED
         AR    R2,R1
         C     R1,JOBFREE
         BL    NOTOWNED
         BAL   R14,SCAN
         LA    R6,8(,R5)          a pair to keep the result in
JOIN     LM    R10,R11,0(R3)
         CR    R10,R11
         BE    REUSE
         CR    R11,R1
         BL    JOINNEXT
         BE    JOINLEFT
         CR    R10,R2
         BH    JOINNEXT
         BL    NOTOWNED
         LR    R2,R11
         B     JOINED
JOINLEFT LR    R1,R10
JOINED   ST    R10,4(,R3)
REUSE    LR    R6,R3
JOINNEXT BXLE  R3,R4,JOIN
         C     R6,=A(AREASEND)
         BE    NOSTORE
         STM   R1,R2,0(R6)
         CR    R6,R5
         BNH   SUCCEED
         ST    R6,LASTAREA
         B     SUCCEED
NOTOWNED LA    R1,X'A0A'
         B     ABEND
*
* Takes the lowest R2 bytes that end by R3. Returns their address in
* R1, or 0, and the rounded length in R2. Uses R10 to R12.
TAKE     LR    R12,R3
         LR    R0,R14
         AL    R2,=F'7'
         N     R2,=X'7FFFFFF8'
         SR    R15,R15            the pair of the best so far
         L     R1,=X'7FFFFFFF'
         BAL   R14,SCAN
TAKETRY  LM    R10,R11,0(R3)
         CR    R10,R1
         BNL   TAKENEXT
         ALR   R10,R2
         CLR   R10,R11
         BH    TAKENEXT
         CLR   R10,R12
         BH    TAKENEXT
         LR    R15,R3
         L     R1,0(,R3)
TAKENEXT BXLE  R3,R4,TAKETRY
         LR    R14,R0
         LTR   R15,R15
         BZ    TAKENONE
         LA    R0,0(R1,R2)
         ST    R0,0(,R15)
         BR    R14
TAKENONE SR    R1,R1
         BR    R14
*
* Returns in R2 the length of the largest free area in the region.
LARGEST  LR    R15,R14
         SR    R2,R2
         BAL   R14,SCAN
LARGETRY L     R1,4(,R3)
         C     R1,JOBLIMIT
         BNH   LARGEEND
         L     R1,JOBLIMIT
LARGEEND S     R1,0(,R3)
         CR    R1,R2
         BNH   LARGENXT
         LR    R2,R1
LARGENXT BXLE  R3,R4,LARGETRY
         BR    R15
*
* Sets R3 to R5 for a BXLE over the pairs.
SCAN     LA    R3,AREAS
         LA    R4,8
         L     R5,LASTAREA
         BR    R14
