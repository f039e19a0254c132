* p8000: status 16
* p8000: stderr BDAM
* p8000: dd TABLE=@scratch
* An access method that is not provided is refused, not taken for BSAM.
DIRECT   CSECT
         USING DIRECT,12
         LR    12,15
         MVI   TABLE+26,X'20'     DSORG=DA
         OPEN  (TABLE,(INPUT))
         BR    14
TABLE    DCB   DDNAME=TABLE,DSORG=PS,MACRF=R,RECFM=F,BLKSIZE=80
         END
