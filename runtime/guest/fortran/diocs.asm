* DIOCS#: DEFINE FILE. Register 1 points to its entries.
         COPY  LINKAGE
         COPY  FORTRAN
P@FDIOCS CSECT
         EXTRN IBCOM#             its finish closes the units
DIOCS#   FENTRY
         LA    R1,0(,R1)
         PASCAL P@FDEFIN
         FRETURN
         LTORG
         END
