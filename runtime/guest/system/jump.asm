* A goto out of a routine. The buffer holds registers 6 to 14.
         COPY  LINKAGE
P@LEAP   CSECT
*
* SETJ(buffer): 0, and later the label of each jump to the buffer.
P@SETJ   ROUTINE
         STM   R6,R14,0(R1)
         SR    R1,R1
         BR    R14
         DROP  R15
*
* JUMP(buffer, label): closes the files of the frames in between, and
* returns from SETJ once more.
BUFFER   EQU   R8
LABEL    EQU   R9
         ENTRY P@JUMP
P@JUMP   STM   R6,R14,SAVED(R13)
         LR    BASE,R15
         USING P@JUMP,BASE
         LR    BUFFER,R1
         LR    LABEL,R2
         LR    R1,R13
         L     R2,4*(R13-R6)(,BUFFER)
         S     R13,=A(FRAME_HEAD)
         PASCAL P@CLOSIN
         LR    R1,LABEL
         LM    R6,R14,0(BUFFER)
         BR    R14
         LTORG
         END
