* The routines behind complex * and /, and ** with an integer exponent.
* They work in the precision of their operands, as code in line would,
* and an overflow or a zero divisor interrupts as it would there.
         COPY  ENTRIES
REST     EQU   R0                 of an exponent; BIT is its pair
BIT      EQU   R1
EXPONENT EQU   R2
* IBM's numbers for a power of zero, by the type of the base.
INTEGER_ERROR EQU 241
REAL_ERROR EQU 242
COMPLEX_ERROR EQU 246
*
         MACRO
&NAME    MULTIPLY &T,&LENGTH,&X,&Y
.* Sets F0 and F2 to the product of two complex numbers, whose addresses
.* are in registers.
&NAME    L&T   F0,0(,&X)
         L&T.R F2,F0
         L&T   F4,&LENGTH.(,&X)
         L&T.R F6,F4
         M&T   F0,0(,&Y)
         M&T   F2,&LENGTH.(,&Y)
         M&T   F4,&LENGTH.(,&Y)
         M&T   F6,0(,&Y)
         S&T.R F0,F4
         A&T.R F2,F6
         MEND
*
         MACRO
&NAME    DIVIDE &T,&LENGTH,&Y
.* Divides F0 and F2 by the complex number c + di at the address in a
.* register. All is scaled by c first, so that no square overflows; if
.* d is the larger, both numbers are turned by a right angle.
&NAME    L&T   F4,0(,&Y)
         L&T   F6,&LENGTH.(,&Y)
         LP&T.R F4,F4
         LP&T.R F6,F6
         C&T.R F4,F6
         L&T   F4,0(,&Y)
         L&T   F6,&LENGTH.(,&Y)
         BH    SCALE&SYSNDX
         LC&T.R F6,F0
         L&T.R F0,F2
         L&T.R F2,F6
         LC&T.R F6,F4
         L&T   F4,&LENGTH.(,&Y)
SCALE&SYSNDX D&T.R F0,F4
         D&T.R F2,F4
         D&T.R F6,F4              d/c
         ST&T  F0,SPARE(,R13)
         L&T.R F4,F2
         M&T.R F4,F6
         A&T.R F0,F4
         L&T   F4,SPARE(,R13)
         M&T.R F4,F6
         S&T.R F2,F4
         M&T.R F6,F6
         A&T   F6,=&T'1'
         D&T.R F0,F6
         D&T.R F2,F6
         MEND
*
         MACRO
&NAME    PRODUCT &T,&LENGTH
&NAME    ENTER
         LM    R2,R3,0(R1)
         MULTIPLY &T,&LENGTH,R2,R3
         DELIVER
         MEND
*
         MACRO
&NAME    QUOTIENT &T,&LENGTH
&NAME    ENTER
         LM    R2,R3,0(R1)
         L&T   F0,0(,R2)
         L&T   F2,&LENGTH.(,R2)
         DIVIDE &T,&LENGTH,R3
         DELIVER
         MEND
*
         MACRO
&NAME    IFEVEN &LABEL
.* Takes the lowest bit from REST, and branches if it is 0.
&NAME    SRDL  REST,1
         LTR   BIT,BIT
         BNM   &LABEL
         MEND
*
         MACRO
&NAME    OFZERO &DONE,&ERROR
.* A base of zero is its own power, if the exponent is positive.
&NAME    LTR   EXPONENT,EXPONENT
         BP    &DONE
         REJECT &ERROR,'%t of zero to a power that is not positive: %i'
         MEND
*
         MACRO
&NAME    RPOWER &T,&LENGTH
.* A negative power is the reciprocal of the positive one. If that might
.* overflow, it is the power of the base's reciprocal.
         LCLC  &N
&N       SETC  '&SYSNDX'
&NAME    ENTER FORM=(&LENGTH,&LENGTH,4)
         FETCH ,EXPONENT,2
         FETCH &T,F0,1
         LT&T.R F2,F0             the factor
         BZ    ZERO&N
         LPR   REST,EXPONENT
         L&T   F0,=&T'1'
         LTR   EXPONENT,EXPONENT
         BM    GUARD&N
         B     BIT&N
SQUARE&N M&T.R F2,F2
         LTR   EXPONENT,EXPONENT
         BNM   BIT&N
GUARD&N  LPER  F4,F2
         CE    F4,=E'8E37'
         BH    INVERT&N
BIT&N    IFEVEN EVEN&N
         M&T.R F0,F2
EVEN&N   LTR   REST,REST
         BNZ   SQUARE&N
         LTR   EXPONENT,EXPONENT
         BNM   DONE&N
         L&T.R F2,F0
         L&T   F0,=&T'1'
         D&T.R F0,F2
DONE&N   DELIVER
INVERT&N L&T   F2,=&T'1'
         D&T   F2,0(,POINTER)
         L&T.R F0,F2
         LPR   REST,EXPONENT
         BCTR  REST,0
         SR    EXPONENT,EXPONENT
         B     BIT&N
ZERO&N   OFZERO DONE&N,REAL_ERROR
         MEND
*
         MACRO
&NAME    CPOWER &T,&LENGTH
.* The product so far and the factor are kept in the save area.
         LCLC  &N
&N       SETC  '&SYSNDX'
&NAME    ENTER FORM=(&LENGTH,2*&LENGTH,4)
         FETCH ,EXPONENT,2
         FETCH &T,F0,1
         L&T   F2,&LENGTH.(,POINTER)
         LT&T.R F0,F0
         BNZ   START&N
         LT&T.R F2,F2
         BZ    ZERO&N
START&N  LPR   REST,EXPONENT
         LA    R3,SPARE+16(,R13)  the product
         MVC   0(2*&LENGTH,R3),=&T'1,0'
         B     BIT&N
SQUARE&N LA    R1,SPARE(,R13)
         MULTIPLY &T,&LENGTH,R1,R1
BIT&N    ST&T  F0,SPARE(,R13)
         ST&T  F2,SPARE+&LENGTH.(,R13)
         IFEVEN EVEN&N
         LA    R1,SPARE(,R13)
         MULTIPLY &T,&LENGTH,R3,R1
         ST&T  F0,0(,R3)
         ST&T  F2,&LENGTH.(,R3)
EVEN&N   LTR   REST,REST
         BNZ   SQUARE&N
         L&T   F0,0(,R3)
         L&T   F2,&LENGTH.(,R3)
         LTR   EXPONENT,EXPONENT
         BNM   DONE&N
         L&T   F0,=&T'1'
         S&T.R F2,F2
         DIVIDE &T,&LENGTH,R3
DONE&N   DELIVER
ZERO&N   OFZERO DONE&N,COMPLEX_ERROR
         MEND
*
CMPY#    PRODUCT E,4
CDMPY#   PRODUCT D,8
CDVD#    QUOTIENT E,4
CDDVD#   QUOTIENT D,8
FRXPI#   RPOWER E,4
FDXPI#   RPOWER D,8
FCXPI#   CPOWER E,4
FCDXI#   CPOWER D,8
*
* An integer's power wraps around. A negative one is cut to 0, unless
* the base is 1 or -1.
FACTOR   EQU   SPARE
POWER    EQU   R3                 M leaves the left half in register 2
FIXPI#   ENTER FORM=(4,4,4)
         FETCH ,EXPONENT,2
         FETCH ,R0,1
         LTR   R0,R0
         BZ    ZERO
         ST    R0,FACTOR(,R13)
         LTR   EXPONENT,EXPONENT
         BNM   RAISE
         LPR   R1,R0
         SR    R0,R0
         C     R1,=F'1'
         BNE   DONE
RAISE    LR    REST,EXPONENT
         LA    POWER,1
         B     NEXT_BIT
SQUARE   L     R1,FACTOR(,R13)
         LR    R2,REST
         MR    R0,R1
         ST    R1,FACTOR(,R13)
         LR    REST,R2
NEXT_BIT IFEVEN EVEN
         M     R2,FACTOR(,R13)
EVEN     LTR   REST,REST
         BNZ   SQUARE
         LR    R0,POWER
DONE     DELIVER
ZERO     OFZERO DONE,INTEGER_ERROR
         END
