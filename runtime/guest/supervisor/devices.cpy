* The card reader, the printer and the console.
CONSOLE  EQU   X'009'
READER   EQU   X'00D'
PRINTER  EQU   X'00E'
LINESIZE EQU   1500               the widest line that Hercules prints
*
READCARD EQU   X'02'              channel commands
NOTHING  EQU   X'03'
SENSE    EQU   X'04'
TRANSFER EQU   X'08'
WRITELN  EQU   X'09'
NEWLINE  EQU   X'0B'
CHAIN    EQU   X'40'              their flags
ANYSIZE  EQU   X'20'
*
UNITEND  EQU   X'04'              the unit's status
UNITBAD  EQU   X'02'
UNITEOF  EQU   X'01'
NOTREADY EQU   X'40'              its sense byte
*
* Reads a piece of a line of SYSIN: R11 bytes at R10, with MORE set if
* the line goes on. Returns by R6. A card in the deck has MORE and the
* length before its text; one from the reader is a whole line.
NEXTCARD CLI   ENDED,0
         BNE   ENDDATA
         LA    R2,READER
         OC    JOBDATA,JOBDATA
         BZ    READNEXT
         LH    R2,DECK
READNEXT LA    R10,CARD
         LA    R0,READCARD
         LR    R1,R10
         LA    R3,80
         BAL   R14,COMMAND
         BNZ   NOCARD
         LA    R11,80
         LR    R14,R6
         OC    JOBDATA,JOBDATA
         BZ    TRIM
         MVC   MORE,0(R10)
         IC    R11,1(,R10)
         LA    R10,2(,R10)
         BR    R6
NOCARD   MVI   ENDED,1
         TM    CSW+4,UNITBAD
         BZ    ENDDATA
         LA    R0,SENSE
         LA    R1,WORK
         LA    R3,1
         BAL   R14,COMMAND
         TM    WORK,NOTREADY
         BO    ENDDATA
         B     TOOLONG
*
* Adds the character in R1 to the line; a full one is printed first.
PRINT    CLC   COLUMNS,=A(LINESIZE)
         BL    APPEND
         LR    R4,R1
         LR    R15,R14
         BAL   R14,ENDLINE
         LR    R1,R4
         LR    R14,R15
APPEND   L     R3,COLUMNS
         STC   R1,LINE(R3)
         LA    R3,1(,R3)
         ST    R3,COLUMNS
         BR    R14
*
* Prints the line. Keeps R4 and R15.
ENDLINE  LA    R0,WRITELN
         ICM   R3,B'1111',COLUMNS
         BNZ   PRINTOUT
         LA    R0,NEWLINE
         LA    R3,1
PRINTOUT XC    COLUMNS,COLUMNS
         LA    R1,LINE
         LA    R2,PRINTER
         LR    R5,R14
         BAL   R14,COMMAND
         BZR   R5
         SAY   'THE PRINTER AT 00E DOES NOT PRINT'
         B     FAIL
*
* Writes R3 bytes at R2 on the console, if there is one.
TYPE     LR    R1,R2
         LA    R0,WRITELN
         LA    R2,CONSOLE
*
* Gives device R2 the command in R0, with R3 bytes at R1.
COMMAND  ST    R1,CCW
         STC   R0,CCW
         STH   R3,CCW+6
         LA    R1,CCW
*
* Runs the channel program at R1 on device R2, and waits for its end.
* The condition is "zero" if all went well. Keeps R2 to R15.
STARTIO  ST    R1,CAW
         XC    CSW,CSW
         SIO   0(R2)
         BC    8,IOWAIT
         BC    4,IOSTATUS
         BC    2,STARTIO          busy
         BR    R14                not there
IOWAIT   LPSW  WAITPSW
IODONE   TM    IOOLD+1,X'02'
         BO    IOWAKE
         LPSW  IOOLD              the program was running: not ours
IOWAKE   CH    R2,IOOLD+2
         BNE   IOWAIT
IOSTATUS TM    CSW+4,UNITBAD+UNITEOF
         BNZR  R14
         TM    CSW+5,X'3F'        the channel's checks
         BNZR  R14
         TM    CSW+4,UNITEND
         BZ    IOWAIT
         CR    R2,R2
         BR    R14
*
WAITPSW  DC    0D'0',X'FE020000',A(0)
CCW      CCW   0,0,ANYSIZE,0
COLUMNS  DC    F'0'               the length of LINE so far
MORE     DC    X'00'
ENDED    DC    X'00'              SYSIN is at its end
