* The order of elements, on which every search of a relation rests.
         COPY  LINKAGE
PART     DSECT
         COPY  PART_FIELDS
PART_LENGTH EQU *-PART
P@RLORDR CSECT
FIRST    EQU   R1
SECOND   EQU   R2
COUNT    EQU   R0
FIELD    EQU   R14                its offset
SHAPE_HEAD EQU 12                 the parts follow
FOURTH   EQU   48                 where the caller puts that argument
         USING PART,R3
*
* COMPARE(first, second, shape, count): -1, 0 or 1, as the first
* element comes before, with or after the second in count parts.
P@RLCMP  ROUTINE
         ICM   COUNT,B'1111',FOURTH(R13)
         BZ    NO_PARTS
         ST    R14,SCRATCH(,R13)
         LA    R3,SHAPE_HEAD(,R3)
NEXT     L     FIELD,OFFSET
         CLI   FORM+3,REAL_PART   the forms below it are words
         BNL   NO_WORD
         L     R5,0(FIELD,FIRST)
         C     R5,0(FIELD,SECOND)
COMPARED BNE   DIFFERENT
         LA    R3,PART_LENGTH(,R3)
         BCT   COUNT,NEXT
         L     R14,SCRATCH(,R13)
NO_PARTS SR    R1,R1
         BR    R14
*
DIFFERENT L    R14,SCRATCH(,R13)
         LA    R1,1
         BHR   R14
         LCR   R1,R1
         BR    R14
*
NO_WORD  BH    BYTES
         LD    F0,0(FIELD,FIRST)
         CD    F0,0(FIELD,SECOND)
         B     COMPARED
*
BYTES    STM   R6,R9,SAVED(R13)
         LA    R6,0(FIELD,FIRST)
         LA    R8,0(FIELD,SECOND)
         L     R7,LENGTH
         LR    R9,R7
         CLCL  R6,R8
         LM    R6,R9,SAVED(R13)
         B     COMPARED
         END
