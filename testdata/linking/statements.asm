* The control statements rename a routine, put it first and choose the
* entry point. The status shows that the call arrived.
* p8000: with statements.lked statements-seven.asm
* p8000: status 7
WRONG    CSECT
         LA    15,99
         BR    14
MAIN     CSECT
         USING MAIN,15
         L     15,=V(ANSWER)
         BR    15
         LTORG
         END   WRONG
