* As IBM's does, this IBCOM# leaves through the save area of its start.
IBCOM#   CSECT
         ENTRY STOP
         USING *,15
         ORG   IBCOM#+64
         B     START
         DC    H'0'
START    ST    13,CALLER
         BR    14
         USING STOP,15
STOP     L     13,CALLER
         L     14,12(,13)
         LA    15,3
         LM    0,12,20(13)
         BR    14
CALLER   DS    A
         END
