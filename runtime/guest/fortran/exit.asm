* CALL EXIT: ends the program as STOP does.
         COPY  LINKAGE
EXIT     CSECT
IBCOM_FINISH EQU 68
         USING EXIT,R15
         L     R15,=V(IBCOM#)
         BAL   R14,IBCOM_FINISH(,R15)
         DC    H'0'
         LTORG
         END
