* The scratch data set LOCAL, through BSAM. It has one block on each
* track, because writing a block erases only the rest of its track:
* so any block can be replaced.
         COPY  LINKAGE
         COPY  TRANSFER
         DCBD  DSORG=PS
P@BSAM   CSECT
         EXTRN P@ABEXIT
BUFFER   EQU   R9
DISK     EQU   X'20'              a device class
*
* TRACK_CAPACITY: the largest block of LOCAL, or 0 if that is no disk.
P@TRACK  SERVICE
         DEVTYPE LOCAL_NAME,DEVICE
         SR    R1,R1
         LTR   R15,R15
         BNZ   NO_DISK
         CLI   DEVICE+2,DISK
         BNE   NO_DISK
         L     R1,DEVICE+4
NO_DISK  LEAVE
*
* OPEN_LOCAL(block length): whether it opened.
P@LOPEN  SERVICE
         STH   R1,LOCAL+DCBBLKSI-IHADCB
         OPEN  (LOCAL,OUTIN)
         SR    R1,R1
         TM    LOCAL+DCBOFLGS-IHADCB,DCBOFOPN
         BZ    NOT_OPEN
         LA    R1,1
NOT_OPEN LEAVE
*
* CLOSE_LOCAL
P@LSHUT  SERVICE
         CLOSE (LOCAL)
         LEAVE
*
* READ_TRACK(track, buffer): 0 or IO_ERROR.
P@LREAD  SERVICE
         LR    BUFFER,R2
         SLL   R1,16
         LA    R0,X'100'          its first block
         OR    R1,R0
         ST    R1,SCRATCH(,CALLER)
         POINT LOCAL,SCRATCH(CALLER)
         READ  READING,SF,LOCAL,(BUFFER)
         CHECK READING
         SR    R1,R1
         LEAVE
*
* WRITE_TRACK(track, buffer, tracks written so far): 0, IO_ERROR or
* FULL. The data set grows by one track at a time, at its end.
P@LWRITE SERVICE
         LR    BUFFER,R2
         LA    R0,X'100'          an old track: its first block
         CR    R1,R3
         BL    POSITION
         LTR   R1,R1
         BZ    TRANSFER
         BCTR  R1,0
         LA    R0,X'101'          a new one: after the last block
POSITION SLL   R1,16
         OR    R1,R0
         ST    R1,SCRATCH(,CALLER)
         POINT LOCAL,SCRATCH(CALLER)
TRANSFER WRITE WRITING,SF,LOCAL,(BUFFER)
         CHECK WRITING
         IFFULL LOCAL+DCBOFLGS-IHADCB
         SR    R1,R1
         LEAVE
*
ERROR    SR    R1,R1
         BCTR  R1,0
         LEAVE
*
DEVICE   DS    2F
EXITS    DC    X'91',AL3(P@ABEXIT)
LOCAL_NAME DC  CL8'LOCAL'
LOCAL    DCB   DSORG=PS,MACRF=(RP,WP),DDNAME=LOCAL,RECFM=F,            X
               EODAD=ERROR,SYNAD=ERROR,EXLST=EXITS
         END
