* The results of a transfer that fails, as datasets.inc has them.
IO_ERROR EQU   -1
FULL     EQU   -2
*
         MACRO
&NAME    IFFULL &FLAGS
.* Follows a PUT or the CHECK of a WRITE, and leaves the SERVICE with
.* FULL if P@ABEXIT has had the DCB closed. &FLAGS is its DCBOFLGS.
&NAME    TM    &FLAGS,DCBOFOPN
         BO    OPEN&SYSNDX
         LA    R1,0-FULL
         LCR   R1,R1
         LEAVE
OPEN&SYSNDX DS 0H
         MEND
