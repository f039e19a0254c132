* What the entries of FORTRAN's functions share. Each is a control
* section, which becomes a deck of its own, so that a program may use
* any of the other names for itself.
*
* A type is the letter that the machine's mnemonics have for it: none
* for INTEGER*4, E for REAL*4 and D for REAL*8. A result is in register
* 0 of its kind, with an imaginary part in F2.
         COPY  LINKAGE
         COPY  FORTRAN
POINTER  EQU   R3                 to an argument
LAST     EQU   X'80'              marks the end of an argument list
* An entry that saves no register beyond 3 may use the caller's save
* area from here to its end: four doublewords.
SPARE    EQU   40
*
         MACRO
&NAME    ENTER &LAST=R3,&FORM=
.* Starts an entry, with its name for a traceback, based on register 15.
.* One that may refuse its arguments has the FORM of refusal.pas.
&NAME    CSECT
         USING &NAME,R15
         B     SAVE&SYSNDX
         DC    AL1(7),CL7'&NAME'
         AIF   ('&FORM' EQ '').SAVE
         DC    AL1&FORM
.SAVE    ANOP
SAVE&SYSNDX STM R14,&LAST,AREA_R14(R13)
         MEND
*
         MACRO
&NAME    DELIVER
.* Returns from an entry that has called nothing.
&NAME    LM    R2,R3,AREA_R2(R13)
         BR    R14
         LTORG
         MEND
*
         MACRO
&NAME    FETCH &T,&REGISTER,&NUMBER,&OFFSET
.* Loads the argument of this number, or the part of it at an offset.
.* A REAL*4 is lengthened.
&NAME    L     POINTER,4*(&NUMBER-1)(,R1)
         AIF   ('&T' NE 'E').LOAD
         SDR   &REGISTER,&REGISTER
.LOAD    L&T   &REGISTER,0&OFFSET.(,POINTER)
         MEND
*
         MACRO
&NAME    REJECT &ERROR,&TEXT
.* Refuses the arguments of an entry that has called nothing, as
.* REFUSE_FULLY does. The integer for the text is in register 2, and the
.* substitute is zero.
&NAME    STM   R4,R12,AREA_R2+8(R13)
         TOSTACK
         SR    R0,R0
         SPM   R0
         LR    R3,R2
         LA    R2,TEXT&SYSNDX
         LA    R1,&ERROR
         SDR   F4,F4
         SDR   F6,F6
         PASCAL P@REFUSE
TEXT&SYSNDX DC AL1(L'WORDS&SYSNDX)
WORDS&SYSNDX DC C&TEXT
         LTORG
         MEND
