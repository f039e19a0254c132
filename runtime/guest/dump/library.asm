* Where the FORTRAN library's stack and anchor are, or 0 without it.
         COPY  LINKAGE
P@LIBRAR CSECT
         WXTRN P@FSTACK,P@FBASE
P@LIBSTK ROUTINE
         L     R1,=A(P@FSTACK)
         BR    R14
P@LIBANC ROUTINE
         L     R1,=A(P@FBASE)
         BR    R14
         LTORG
         END
