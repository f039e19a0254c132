* Where the FORTRAN library's stack and anchor are, and where a routine
* returns to that is called back. Each is 0 if it is not linked in.
         COPY  LINKAGE
P@LIBRAR CSECT
         WXTRN P@FSTACK,P@FBASE,P@BACKED
P@LIBSTK ROUTINE
         L     R1,=A(P@FSTACK)
         BR    R14
P@LIBANC ROUTINE
         L     R1,=A(P@FBASE)
         BR    R14
P@LIBBCK ROUTINE
         L     R1,=A(P@BACKED)
         BR    R14
         LTORG
         END
