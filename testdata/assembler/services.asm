* The services that the emulator and the bare machine's supervisor
* both offer. Each check prints its name; a failed one returns 12.
* p8000: flags --parm HELLO
* p8000: status 16
* p8000: stderr U0077
         MACRO
         PASS  &NAME
         MVC   LINE,=CL20'&NAME'
         PUT   OUT,LINE
         MEND
SERVICES CSECT
         YREGS
         SAVE  (14,12)
         BALR  R12,0
         USING *,R12
         ST    R13,SAVEAREA+4
         LA    R13,SAVEAREA
         L     R2,0(,R1)
         OPEN  (OUT,OUTPUT,OTHER,INPUT)
         TM    OTHER+48,X'10'
         BO    FAILED
         PASS  NO-SUCH-DD
         CLC   0(7,R2),=X'0005C8C5D3D3D6'
         BNE   FAILED
         PASS  PARM
*
* Three areas, freed out of order, make room for one as large as all.
         GETMAIN R,LV=1000
         LR    R2,R1
         GETMAIN R,LV=1000
         LR    R3,R1
         GETMAIN R,LV=1000
         LR    R4,R1
         GETMAIN R,LV=8
         FREEMAIN R,LV=1000,A=(R2)
         FREEMAIN R,LV=1000,A=(R4)
         FREEMAIN R,LV=1000,A=(R3)
         GETMAIN EU,LV=3000,A=AREA
         C     R2,AREA
         BNE   FAILED
         GETMAIN VC,LA=ANYSIZE,A=AREA
         GETMAIN EC,LV=8,A=AREA
         LTR   R15,R15
         BZ    FAILED
         FREEMAIN V,A=AREA
         PASS  STORAGE
*
         SPIE  CAUGHT,(4,8)
         ST    R0,0
         CLI   CODE,4
         BNE   FAILED
         L     R2,=X'7FFFFFFF'
         AR    R2,R2
         CLI   CODE,8
         BNE   FAILED
         PASS  SPIE
*
         STIMER TASK,RING,BINTVL=MOMENT
SPIN     CLI   RUNG,0
         BE    SPIN
         STIMER TASK,BINTVL=MINUTE
         TTIMER CANCEL
         C     R0,=A(50*38400)
         BL    FAILED
         C     R0,=A(60*38400)
         BH    FAILED
         TIME  DEC
         ST    R1,AREA
         CP    AREA+2(2),=P'366'
         BH    FAILED
         CL    R0,=X'23595999'
         BH    FAILED
         PASS  TIME
         CLOSE (OUT)
         ABEND 77
FAILED   L     R13,SAVEAREA+4
         RETURN (14,12),RC=12
         DROP  R12
*
         USING *,R15
CAUGHT   MVC   CODE,7(R1)
         BR    R14
         USING *,R15
RING     MVI   RUNG,1
         BR    R14
*
         LTORG
SAVEAREA DS    18F
AREA     DS    2F
ANYSIZE  DC    A(8,X'FFFFF8')
MOMENT   DC    F'1'
MINUTE   DC    F'6000'
CODE     DC    X'00'
RUNG     DC    X'00'
LINE     DS    CL20
OUT      DCB   DDNAME=SYSPRINT,DSORG=PS,MACRF=PM,RECFM=F,LRECL=20,     X
               BLKSIZE=20
OTHER    DCB   DDNAME=OTHER,DSORG=PS,MACRF=GM
         END
