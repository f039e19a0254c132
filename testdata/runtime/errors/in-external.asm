CRASH    CSECT
         USING *,15
         LM    0,14,ZEROS
         DR    2,4
ZEROS    DC    15F'0'
         END
