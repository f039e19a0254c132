* Fibonacci numbers by recursion: calls, returns and saved registers.
N        EQU   1                  the argument, then the result
KEPT     EQU   11
STACK    EQU   13
LINK     EQU   14
         L     STACK,=A(PROGRAM+65536)
ROUND    LA    N,20
         BAL   LINK,FIB
         B     ROUND
* Replaces N by the Nth Fibonacci number.
FIB      C     N,=F'2'
         BLR   LINK
         STM   KEPT,LINK,0(STACK)
         S     STACK,=F'24'
         LR    KEPT,N
         BCTR  N,0
         BAL   LINK,FIB
         ST    N,16(,STACK)
         LR    N,KEPT
         S     N,=F'2'
         BAL   LINK,FIB
         A     N,16(,STACK)
         LM    KEPT,LINK,24(STACK)
         BR    LINK
