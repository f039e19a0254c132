* Returns 7.
SEVEN    CSECT
         LA    15,7
         BR    14
         END
