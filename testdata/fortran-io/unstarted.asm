* An assembler main program that knows nothing of the library.
* p8000: with unstarted.f
* p8000: status 5
DRIVER   CSECT
         SAVE  (14,12)
         LR    12,15
         USING DRIVER,12
         ST    13,AREA+4
         LA    13,AREA
         CALL  GREET
         DC    H'0'
AREA     DS    18F
         END   DRIVER
