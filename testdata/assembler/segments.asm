* Copies lines of any length through DCBs that leave their format to
* OPEN, and leaves the last record for the end of the task to write.
SEGMENTS CSECT
         YREGS
         SAVE  (14,12)
         BALR  R12,0
         USING *,R12
         ST    R13,SAVEAREA+4
         LA    R13,SAVEAREA
         OPEN  (IN,INPUT,OUT,OUTPUT)
NEXT     GET   IN
         LR    R2,R1
         LH    R3,0(,R2)
         PUT   OUT
         LR    R4,R1
         LR    R5,R3
         MVCL  R4,R2
         B     NEXT
DONE     L     R13,SAVEAREA+4
         RETURN (14,12),RC=0
ACCEPT   BR    R14
EXITS    DC    0F'0',X'85',AL3(ACCEPT)
SAVEAREA DS    18F
IN       DCB   DDNAME=SYSIN,DSORG=PS,MACRF=(GL,PL),BFTEK=S,            X
               EXLST=EXITS,EODAD=DONE
OUT      DCB   DDNAME=SYSPRINT,DSORG=PS,MACRF=(GL,PL),BFTEK=S,         X
               EXLST=EXITS
         END
