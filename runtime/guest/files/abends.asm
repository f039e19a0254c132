* Turns the abends of a data set that is being written into results:
* B37, D37 and E37 when it is full, and B14 when CLOSE fails.
         COPY  LINKAGE
         COPY  TRANSFER
         DCBD  DSORG=PS
P@ABENDS CSECT
         ENTRY P@ABEXIT
DCB      EQU   R8
         USING IHADCB,DCB
LAST     EQU   X'80'              ends a CLOSE list
CHOICE   EQU   3                  in the list of the ABEND exit
TERMINATE EQU  0
IGNORE   EQU   4
NO_WORK_AREA EQU 12               in register 0 of a STAE exit
WORK_CODE EQU  4                  the completion code, in that area
RETRY    EQU   4
*
* CLOSE_DCB(var dcb), and free its buffers: 0, IO_ERROR or FULL. An
* error cannot leave CLOSE through SYNAD, and goes to the ABEND exit.
P@SHUT   SERVICE
         LR    DCB,R1
         MVC   DCBSYNA,NO_ROUTINE
         ST    DCB,LIST
         MVI   LIST,LAST
         XC    RESULT,RESULT
         STM   R4,R13,REGISTERS
         MVI   IS_CLOSING,1
         STAE  ABENDED
         CLOSE MF=(E,LIST)
         STAE  0
CLOSED   MVI   IS_CLOSING,0
         FREEPOOL (DCB)
         L     R1,RESULT
         LEAVE
*
* The retry routine. The last block has found no room, and the DCB is
* still marked as in the hands of CLOSE. With those marks off and an
* error noted, a second CLOSE ends the data set without writing.
OUTPUT_AND_BUSY EQU X'85'         in DCBOFLGS
UNLOCKED EQU   X'02'
PERMANENT_ERROR EQU X'C0'         in DCBIFLGS
AGAIN    BALR  R15,0
         USING *,R15
         LM    R4,R13,REGISTERS
         DROP  R15
         MVC   RESULT,=A(FULL)
         TM    DCBOFLGS,DCBOFOPN
         BZ    CLOSED
         NI    DCBOFLGS,255-OUTPUT_AND_BUSY
         OI    DCBOFLGS,UNLOCKED
         OI    DCBIFLGS,PERMANENT_ERROR
         CLOSE MF=(E,LIST)
         B     CLOSED
         DROP  BASE
*
* The STAE exit: retries after an x37, and lets any other abend go on.
         USING ABENDED,R15
ABENDED  C     R0,=A(NO_WORK_AREA)
         BE    HAS_CODE
         L     R1,WORK_CODE(,R1)
HAS_CODE N     R1,=X'000FF000'
         L     R0,=A(AGAIN)
         C     R1,=X'00037000'
         LA    R15,RETRY
         BER   R14
         SR    R15,R15
         BR    R14
*
* The DCB ABEND exit. When it has an x37 ignored, the system closes the
* DCB and returns from the PUT or CHECK. OS/VS1 does not survive that
* within CLOSE, which is why CLOSE_DCB has a STAE exit.
         USING P@ABEXIT,R15
P@ABEXIT TM    CHOICE(R1),IGNORE
         MVI   CHOICE(R1),TERMINATE
         BZR   R14
         CLI   IS_CLOSING,0
         BNE   IN_CLOSE
         LH    R0,0(,R1)
         N     R0,=X'00000FF0'
         C     R0,=X'00000370'
         BNER  R14
         MVI   CHOICE(R1),IGNORE
         BR    R14
IN_CLOSE CLC   0(2,R1),=X'B140'
         BNER  R14
         MVI   CHOICE(R1),IGNORE
         MVC   RESULT,=A(IO_ERROR)
         BR    R14
*
         LTORG
LIST     DS    A
RESULT   DS    F
REGISTERS DS   10F
NO_ROUTINE DC  AL3(1)
IS_CLOSING DC  X'00'
         END
