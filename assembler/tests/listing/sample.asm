         TITLE 'A SAMPLE'
         MACRO
&NAME    CLEAR &FIELD
.* NOT LISTED
* CLEARS A FIELD
         MNOTE *,'ONE INSTRUCTION'
&NAME    XC    &FIELD,&FIELD      TO ZEROS
         MEND
SAMPLE   CSECT
         ENTRY TEXT
         USING SAMPLE,15
FIRST    CLEAR TEXT
         SPACE 1
         L     1,=V(OTHER)
         L     1,MISSING
         PRINT NOGEN,DATA
         RETURN
TEXT     DC    C'MORE THAN',                                           X
               C' EIGHT'
&SIZE    SETA  3
SIZE     EQU   &SIZE
         END   FIRST
