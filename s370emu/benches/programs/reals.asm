* The series for pi squared over six: long floating point.
TERMS    EQU   3
SUM      EQU   0                  floating-point registers
N        EQU   2
SQUARE   EQU   4
TERM     EQU   6
ROUND    LA    TERMS,4000
         SDR   SUM,SUM
         SDR   N,N
ADD      AD    N,=D'1'
         LDR   SQUARE,N
         MDR   SQUARE,N
         LD    TERM,=D'1'
         DDR   TERM,SQUARE
         ADR   SUM,TERM
         BCT   TERMS,ADD
         B     ROUND
