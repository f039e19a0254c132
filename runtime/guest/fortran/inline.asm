* The way into and out of a routine whose parameters follow its call.
         COPY  LINKAGE
         COPY  FORTRAN
P@FLINE  CSECT
         EXTRN IBCOM#             its finish closes the units
*
* The rest of the macro INLINE. Register 2 has the routine.
         USING P@FLINE,BASE
         TOSTACK
         STD   F0,FLOATS
         STD   F2,FLOATS+8
         STD   F4,FLOATS+16
         STD   F6,FLOATS+24
         LA    R1,0(,R14)
         LR    R15,R2
         BALR  R14,R15
RESUME   LD    F0,FLOATS
         LD    F2,FLOATS+8
         LD    F4,FLOATS+16
         LD    F6,FLOATS+24
         L     R13,FOREIGN_FRAME
         LR    R14,R1
         LM    R15,R12,AREA_R15(R13)
         BR    R14
*
* RESUME_AT(address): leaves the library for an END= or ERR= exit.
P@FRESUM ROUTINE
         L     BASE,=A(P@FLINE)
         DROP  R15
         B     RESUME
         LTORG
FLOATS   DS    4D
         END
