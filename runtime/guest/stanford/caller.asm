* The way into snapshot.pas.
         COPY  LINKAGE
P@SNAPIN CSECT
*
* SNAP(levels, kind): passes the caller's registers on, from which the
* traceback starts. The Pascal routine returns straight to the caller.
P@SNAP   ROUTINE
         STM   R0,R15,REGISTERS
         LR    R2,R1
         LA    R1,REGISTERS
         L     R15,=V(P@SNAPR)
         BR    R15
         LTORG
REGISTERS DS   16F
         END
