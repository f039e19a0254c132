* IBERH#(statement number): IBM's compilers put a call in place of a
* statement that they could not translate.
         COPY  LINKAGE
         COPY  FORTRAN
P@FIBERH CSECT
IBERH#   FENTRY
         L     R2,0(,R1)
         L     R2,0(,R2)
         LA    R1,MESSAGE
         PASCAL P@FAIL
         LTORG
MESSAGE  DC    AL1(L'WORDS)
WORDS    DC    C'statement %i had an error when it was compiled'
         END
