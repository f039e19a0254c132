* p8000: status 11
* BLOCK STRUCTURE MADE OF MACROS, USED TO FIND THE STARTING VALUES UP
* TO 100 THAT SET A RECORD FOR THE LENGTH OF THEIR 3N+1 SEQUENCE.
         MACRO
         UNLESS &TEST,&TARGET
.* BRANCHES TO &TARGET WHEN THE TEST (REGISTER,RELATION,VALUE) FAILS.
         LCLC  &MASK
         AIF   ('&TEST(3)'(1,1) EQ '(').REG
         C     &TEST(1),=F'&TEST(3)'
         AGO   .BRANCH
.REG     CR    &TEST(1),&TEST(3)
.BRANCH  ANOP
&MASK    SETC  'N&TEST(2)'
         B&MASK &TARGET
         MEND
         MACRO
         PUSHID
         GBLA  &DEPTH,&SERIAL,&STACK(8)
&SERIAL  SETA  &SERIAL+1
&DEPTH   SETA  &DEPTH+1
&STACK(&DEPTH) SETA &SERIAL
         MEND
         MACRO
         WHILE &TEST
         GBLA  &SERIAL
         PUSHID
TOP&SERIAL EQU *
         UNLESS &TEST,OUT&SERIAL
         MEND
         MACRO
         WHEN  &TEST
         GBLA  &SERIAL
         PUSHID
         UNLESS &TEST,OUT&SERIAL
         MEND
         MACRO
         ORELSE
         GBLA  &DEPTH,&SERIAL,&STACK(8)
         LCLA  &OLD
&OLD     SETA  &STACK(&DEPTH)
&DEPTH   SETA  &DEPTH-1
         PUSHID
         B     OUT&SERIAL
OUT&OLD  EQU   *
         MEND
         MACRO
         DONE  &LOOP=NO
         GBLA  &DEPTH,&SERIAL,&STACK(8)
         LCLA  &ID
&ID      SETA  &STACK(&DEPTH)
&DEPTH   SETA  &DEPTH-1
         AIF   ('&LOOP' NE 'YES').PLAIN
         B     TOP&ID
.PLAIN   ANOP
OUT&ID   EQU   *
         MEND
         MACRO
         SHOW  &REG,&AT=0
         B     S&SYSNDX
P&SYSNDX DC    X'402020202120'
S&SYSNDX CVD   &REG,DOUBLE
         MVC   LINE+&AT.(6),P&SYSNDX
         ED    LINE+&AT.(6),DOUBLE+5
         MEND
BLOCKS   CSECT
         SAVE  (14,12)
         BALR  12,0
         USING *,12
         ST    13,SAVEAREA+4
         LA    13,SAVEAREA
         OPEN  (OUTDCB,(OUTPUT))
         LA    2,1                THE STARTING VALUE
         SR    3,3                THE RECORD SO FAR
         SR    7,7                RECORDS SET
         WHILE (2,L,101)
         LR    4,2
         SR    5,5
         WHILE (4,H,1)
         LA    6,1
         NR    6,4
         WHEN  (6,E,0)
         SRA   4,1
         ORELSE
         MH    4,=H'3'
         LA    4,1(,4)
         DONE
         LA    5,1(,5)
         DONE  LOOP=YES
         WHEN  (5,H,(3))
         LR    3,5
         LA    7,1(,7)
         SHOW  2
         SHOW  3,AT=6
         PUT   OUTDCB,LINE
         DONE
         LA    2,1(,2)
         DONE  LOOP=YES
         CLOSE (OUTDCB)
         LR    15,7
         L     13,SAVEAREA+4
         RETURN (14,12),RC=(15)
SAVEAREA DS    18F
DOUBLE   DS    D
LINE     DC    CL80' '
         LTORG
OUTDCB   DCB   DDNAME=SYSPRINT,DSORG=PS,MACRF=(PM),                    X
               RECFM=FB,LRECL=80,BLKSIZE=800
         END   BLOCKS
