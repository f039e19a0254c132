* OPEN, CLOSE and DEVTYPE, for QSAM on SYSIN and SYSPRINT, and on
* FORTRAN's units 5 and 6, which have the same devices.
DDNAME   EQU   0,8                the fields of a DD entry
DDTYPE   EQU   8,8                what DEVTYPE returns
DDOPTION EQU   16                 how it must be opened
DDMACRF  EQU   17                 the byte of MACRF that counts
DDLENGTH EQU   18
DDIN     DC    0H'0',CL8'SYSIN',X'10000801',FL4'80',X'00',X'00'
         DC    CL8'FT05F001',X'10000801',FL4'80',X'00',X'00'
DDOUT    DC    CL8'SYSPRINT',X'10000808',FL4'132',X'0F',X'01'
DDLAST   DC    CL8'FT06F001',X'10000808',FL4'132',X'0F',X'01'
QUEUED   EQU   X'40'              MACRF: GET or PUT
MOVEMODE EQU   X'10'
SIMPLE   EQU   X'40'              BFTEK=S
MERGED   EQU   X'01'              DCBCIND2: OPEN supplied the format
*
OPEN     LR    RLIST,R1
         MVC   OPENPSW,PSW
         MVC   OPENREGS(64),REGS
         XC    OPENREGS+4*15(4),OPENREGS+4*15
OPENONE  L     RDCB,0(,RLIST)
         LA    RDCB,0(,RDCB)
         TM    DCBOFLGS,DCBOFOPN
         BO    OPENNEXT
         LA    R1,DCBDDNAM
         BAL   R14,FINDDD
         BNE   OPENFAIL
         MVN   WORK(1),0(RLIST)
         NI    WORK,X'0F'
         CLC   WORK(1),DDOPTION(RDD)
         BNE   OPENFAIL
         SR    R1,R1
         IC    R1,DDMACRF(,RDD)
         LA    R1,DCBMACR(R1)
         TM    0(R1),QUEUED
         BZ    OPENFAIL
         MVC   DCBCIND1,0(R1)     keeps the mode while the DCB is open
         NI    DCBCIND1,MOVEMODE
         STH   RDD,DCBTIOT
         MVC   DCBMACRF,DCBMACR
*
         SR    R1,R1
         ICM   R1,B'0111',DCBEXLSA
         BZ    OPENREST
EXITSCAN L     R15,0(,R1)
         CLI   0(R1),X'05'
         BE    LONGLINE
         CLI   0(R1),X'85'
         BE    LONGLINE
         LA    R1,4(,R1)
         LTR   R15,R15
         BNM   EXITSCAN
         B     OPENREST
*
* With an exit, MACRF=(GL,PL), BFTEK=S and no format, lines may have
* any length, as in the emulator.
LONGLINE CLI   DCBRECFM,0
         BNE   EXITCALL
         CLC   DCBMACRF,=AL1(DCBMRGET+DCBMRLCG,DCBMRPUT+DCBMRLCP)
         BNE   EXITCALL
         TM    DCBBFTEK,SIMPLE
         BZ    EXITCALL
         MVI   DCBCIND2,MERGED
         MVI   DCBRECFM,DCBRECV+DCBRECBR+DCBRECSB
         MVC   DCBLRECL,=H'32756'
         MVC   DCBBLKSI,=H'32760'
EXITCALL STM   RDD,RLIST,OPENWORK
         MVC   REGS(64),OPENREGS
         ST    RDCB,REG1
         LA    R14,OPENEND
         B     CALLUSER
OPENBACK LM    RDD,RLIST,OPENWORK
*
* The pool has a header and one buffer, which holds one record.
OPENREST CLI   DCBRECFM,0
         BNE   OPENROOM
         MVI   DCBRECFM,DCBRECF+DCBRECBR
OPENROOM LH    R6,DCBBLKSI
         CH    R6,DCBLRECL
         BH    OPENSIZE
         LH    R6,DCBLRECL
         LTR   R6,R6
         BP    OPENSIZE
         LA    R6,80
OPENSIZE OC    DCBLRECL,DCBLRECL
         BNZ   OPENPOOL
         STH   R6,DCBLRECL
OPENPOOL MVC   DCBPRECL,DCBLRECL  GET will change DCBLRECL
         LA    R6,7(,R6)
         N     R6,=F'-8'
         L     R1,DCBBUFCB
         TM    DCBBUFCB+3,X'01'
         BO    NEWPOOL
         CH    R6,6(,R1)
         BNH   OPENDONE
NEWPOOL  LA    R2,8(,R6)
         L     R3,=F'16777216'
         BAL   R14,TAKE
         LTR   R1,R1
         BZ    NOSTORE
         MVC   0(6,R1),=X'000000000001'
         STH   R6,6(,R1)
         STCM  R1,B'0111',DCBBUFCA
OPENDONE LA    R1,8(,R1)
         ST    R1,DCBRECAD
         MVC   DCBGET+1(3),=AL3(QSAM)
         OI    DCBOFLGS,DCBOFOPN
         B     OPENNEXT
*
OPENFAIL MVC   FAILNAME,DCBDDNAM
         LA    R2,FAILNAME
         LA    R3,FAILEND-FAILNAME
         BAL   R14,TYPE
         MVI   OPENREGS+4*15+3,8
OPENNEXT TM    0(RLIST),X'80'
         LA    RLIST,4(,RLIST)
         BZ    OPENONE
         MVC   PSW,OPENPSW
         MVC   REGS(64),OPENREGS
         B     RESUME
*
CLOSE    LR    RLIST,R1
CLOSEONE L     RDCB,0(,RLIST)
         TM    DCBOFLGS,DCBOFOPN
         BZ    CLOSENXT
         BAL   R6,LOCATED
         XC    LASTPUT,LASTPUT
         LH    RDD,DCBTIOT
         NI    DCBOFLGS,255-DCBOFOPN
         MVI   DCBIFLG,0
         MVC   DCBMACR,DCBMACRF
         MVC   DCBDDNAM,DDNAME(RDD)
         MVC   DCBLRECL,DCBPRECL
         CLI   DCBCIND2,MERGED
         BNE   CLOSENXT
         MVI   DCBCIND2,0
         MVI   DCBRECFM,0
         XC    DCBLRECL,DCBLRECL
         XC    DCBBLKSI,DCBBLKSI
CLOSENXT TM    0(RLIST),X'80'
         LA    RLIST,4(,RLIST)
         BZ    CLOSEONE
         B     SUCCEED
*
* R1 addresses the DD name, and R0, which may be negated, the area.
DEVTYPE  BAL   R14,FINDDD
         BNE   REFUSE
         L     R1,REG0
         LPR   R1,R1
         MVC   0(L'DDTYPE,R1),DDTYPE(RDD)
         B     SUCCEED
*
* Finds the entry for the name at R1. The condition is "equal" if so.
FINDDD   LA    RDD,DDIN
TRYDD    CLC   DDNAME(,RDD),0(R1)
         BER   R14
         LA    RDD,DDLENGTH(,RDD)
         C     RDD,=A(DDLAST)
         BNH   TRYDD
         BR    R14
*
OPENPSW  DC    D'0'
OPENREGS DC    16F'0'
OPENWORK DC    3F'0'
FAILNAME DC    CL8' ',C' CANNOT BE OPENED: THERE IS ONLY '
         DC    C'GET FROM SYSIN AND PUT TO SYSPRINT'
FAILEND  EQU   *
