* IBERH#(statement number): IBM's compilers put a call in place of a
* statement that they could not translate. Our compiler gives the
* number 0, for an assigned GO TO that has nowhere to go.
         COPY  LINKAGE
         COPY  FORTRAN
P@FIBERH CSECT
IBERH#   FENTRY
         L     R2,0(,R1)
         L     R2,0(,R2)
         LA    R1,UNTRANSLATED
         LTR   R2,R2
         BNZ   FAIL
         LA    R1,UNASSIGNED
FAIL     PASCAL P@FAIL
         LTORG
UNTRANSLATED DC AL1(L'FIRST)
FIRST    DC    C'statement %i had an error when it was compiled'
UNASSIGNED DC  AL1(L'SECOND)
SECOND   DC    C'the variable of an assigned GO TO holds no label'
         END
