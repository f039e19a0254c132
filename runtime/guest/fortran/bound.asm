* BOUND#(message, subscript, upper bound): our compiler's call for a
* subscript that has failed its check. The message is one for FAIL.
         COPY  LINKAGE
         COPY  FORTRAN
P@FBOUND CSECT
BOUND#   FENTRY
         LM    R1,R3,0(R1)
         L     R2,0(,R2)
         L     R3,0(,R3)
         PASCAL P@FAIL
         LTORG
         END
