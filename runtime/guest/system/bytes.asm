* Operations on runs of bytes of any length, 0 included.
         COPY  LINKAGE
P@BYTES  CSECT
*
* FILL(start, length, code)
P@FILL   ROUTINE
         LR    R0,R1
         LR    R1,R2
         SLL   R3,24              no bytes to move, only the padding
         MVCL  R0,R2
         BR    R14
*
* SKIP_EQUAL(start, length, code): where the first other byte is.
P@SKIP   ROUTINE
         LR    R0,R1
         LR    R1,R2
         SLL   R3,24
         CLCL  R0,R2
         LR    R1,R0
         BR    R14
*
* TRANSLATE(start, length, table)
P@XLATE  ROUTINE
NEXT     S     R2,=F'256'
         BM    REST
         TR    0(256,R1),0(R3)
         LA    R1,256(,R1)
         B     NEXT
REST     A     R2,=F'255'
         BMR   R14
         EX    R2,SOME
         BR    R14
SOME     TR    0(0,R1),0(R3)
         LTORG
         END
