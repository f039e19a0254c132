* ERRSET and its relatives, whose work options.pas does.
         COPY  LINKAGE
         COPY  FORTRAN
*
         MACRO
&NAME    RELAY &ROUTINE
.* An entry that passes its argument list on.
&NAME    FENTRY
         PASCAL &ROUTINE
         FRETURN
         MEND
*
P@FERROR CSECT
         EXTRN IBCOM#
ERRSET   RELAY P@FOSET
ERRSAV   RELAY P@FOSAVE
ERRSTR   RELAY P@FOSTOR
ERRTRA   RELAY P@FOTRAC
ERRMON   RELAY P@FOMON
         LTORG
         END
