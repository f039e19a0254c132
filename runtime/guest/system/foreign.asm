* CALL(entry, list, name): calls a routine by the OS/360 convention.
* Its result comes back both as an integer and as a real. The anchor
* records the call, so that a traceback can cross it.
         COPY  LINKAGE
P@FOREIG CSECT
         EXTRN P@ALIEN            the dump refers to it weakly
P@CALL   SERVICE
         STM   R1,R3,FOREIGN_ENTRY
         ICM   R0,B'1111',FORTRAN_LIBRARY
         BZ    ENTER
* FORTRAN may print, and its lines must follow ours.
         LR    R13,CALLER
         S     R13,=A(FRAME_HEAD)
         PASCAL P@FLUSH
         L     R13,SAVE_AREA
ENTER    ST    CALLER,FOREIGN_FRAME
         SR    R0,R0
         SPM   R0                 FORTRAN's integers wrap around
         L     R1,FOREIGN_LIST
         L     R15,FOREIGN_ENTRY
         BALR  R14,R15
         LR    R1,R0
         LDR   F2,F0
         L     R0,PROGRAM_MASK
         SPM   R0
         SR    R0,R0
         ST    R0,FOREIGN_FRAME
         LEAVE
         LTORG
         END
