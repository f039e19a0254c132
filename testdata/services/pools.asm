* Resources, buffer pools and the task. OS/VS1 gives the same results.
* A check that fails returns its number.
         MACRO
&NAME    CHECK@ &NUMBER,&OP,&LEFT,&RIGHT
&NAME    LA    R11,&NUMBER
         &OP   &LEFT,&RIGHT
         BNE   RETURN
         MEND
         REGEQU
POOLS    CSECT
         SAVE  (14,12)
         LR    R12,R15
         USING POOLS,R12
         ST    R13,AREA+4
         LA    R13,AREA
*
         ENQ   (QNAME,RNAME,E,,STEP),RET=USE
         CHECK@ 1,C,R15,=F'0'
         ENQ   (QNAME,RNAME,E,,STEP),RET=HAVE
         CHECK@ 2,CLI,3(R15),8     already ours
         DEQ   (QNAME,RNAME,,STEP),RET=HAVE
         CHECK@ 3,C,R15,=F'0'
         DEQ   (QNAME,RNAME,,STEP),RET=HAVE
         CHECK@ 4,CLI,3(R15),8     no longer ours
*
         EXTRACT TIOT,'S',FIELDS=TIOT
         L     R2,TIOT
         CHECK@ 5,CLI,24(R2),20    the length of its first entry
*
         IDENTIFY EP=SEVEN,ENTRY=SEVEN
         CHECK@ 6,C,R15,=F'0'
         LINK  EP=SEVEN
         CHECK@ 7,C,R15,=F'7'
*
         WTL   'POOLS IS RUNNING'
         WTO   'POOLS IS RUNNING'
         DOM   MSG=(1)
*
         BUILD POOL,2,80
         GETBUF OWNER,R2
         GETBUF OWNER,R3
         GETBUF OWNER,R4
         CHECK@ 8,C,R2,=A(POOL+8)
         CHECK@ 9,C,R3,=A(POOL+88)
         CHECK@ 10,C,R4,=F'0'
         FREEBUF OWNER,R3
         GETBUF OWNER,R4
         CHECK@ 11,CR,R3,R4
*
         GETPOOL IN,3,80
         OPEN  (IN,,OUT,(OUTPUT))
NEXT     GET   IN
         PUTX  OUT,IN
         B     NEXT
END      CLOSE (IN,,OUT)
         FREEPOOL IN
         SR    R11,R11
RETURN   LR    R15,R11
         L     R13,AREA+4
         RETURN (14,12),RC=(15)
*
SEVEN    LA    R15,7
         BR    R14
*
IN       DCB   DDNAME=SYSIN,DSORG=PS,MACRF=GL,RECFM=F,LRECL=80,        X
               BLKSIZE=80,EODAD=END
OUT      DCB   DDNAME=SYSPRINT,DSORG=PS,MACRF=PM,RECFM=F,LRECL=80,     X
               BLKSIZE=80
OWNER    DCB   DDNAME=NONE,DSORG=PS,MACRF=R,BUFCB=POOL
POOL     DS    D,2CL80
AREA     DS    18F
TIOT     DS    F
QNAME    DC    CL8'P8000'
RNAME    DC    C'POOLS'
         END
