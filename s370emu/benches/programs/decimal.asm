* A line of a report: instructions that translated code leaves to the
* interpreter, on data beside the code.
COUNT    EQU   3
ROUND    LA    COUNT,4000
         ZAP   TOTAL,=P'0'
LINE     CVD   COUNT,AMOUNT
         AP    TOTAL,AMOUNT
         MVC   TEXT,=X'40206B2020206B2021204B2020'
         ED    TEXT,TOTAL+3
         BCT   COUNT,LINE
         B     ROUND
AMOUNT   DS    D
TOTAL    DS    PL8
TEXT     DS    CL13
