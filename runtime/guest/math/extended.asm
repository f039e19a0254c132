* Steps in extended precision. extended.inc says what each does.
         COPY  MATH
P@EXTEND CSECT
HIGH     EQU   F0                 with LOW an extended number
LOW      EQU   F2
OTHER    EQU   F4                 with OTHER_LOW another
OTHER_LOW EQU  F6
*
P@LNMULT ROUTINE ,                TIMES_LN(x, y, tail)
         STM   R14,R1,SAVED(R13)
         STD   F4,SCRATCH(,R13)
         PASCAL P@LN
         LM    R14,R1,SAVED(R13)
         MXD   HIGH,SCRATCH(,R13)
         MXD   OTHER,SCRATCH(,R13)
         AXR   HIGH,OTHER
         STD   LOW,0(,R1)
         LDR   F2,HIGH
         BR    R14
         LTORG
*
P@ADDRND ROUTINE ,                ROUNDED_SUM(a, b)
         LDR   HIGH,F2
         SDR   LOW,LOW
         SDR   OTHER_LOW,OTHER_LOW
         AXR   HIGH,OTHER
         LRDR  F2,HIGH
         BR    R14
*
P@POWRND ROUTINE ,                ROUNDED_POWER(x, exponent)
         LDR   OTHER,F2
         SDR   OTHER_LOW,OTHER_LOW
         LD    HIGH,=D'1'
         SDR   LOW,LOW
         LR    R0,R1
         B     NEXT_BIT
SQUARE   MXR   OTHER,OTHER
NEXT_BIT SRDL  R0,1
         LTR   R1,R1
         BNM   EVEN
         MXR   HIGH,OTHER
EVEN     LTR   R0,R0
         BNZ   SQUARE
         LRDR  F2,HIGH
         BR    R14
         LTORG
         END
