* An assembler main program that starts the library as IBM's guide says.
* p8000: with started.f
* p8000: status 8
* p8000: stderr started.f:4: run-time error in SHARE: integer division
* p8000: stdout SHARING 12
* p8000: stdout Called from the external routine DRIVER
DRIVER   CSECT
         SAVE  (14,12),,*
         LR    12,15
         USING DRIVER,12
         L     15,=V(IBCOM#)
         BAL   14,64(,15)
         ST    13,AREA+4
         LA    13,AREA
         CALL  SHARE,(TWELVE,NONE),VL
         L     13,4(,13)
         RETURN (14,12),RC=0
AREA     DS    18F
TWELVE   DC    F'12'
NONE     DC    F'0'
         END   DRIVER
