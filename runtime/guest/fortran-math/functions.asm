* The mathematical functions: each line at the end makes the entries of
* both precisions. All work in long precision, and a REAL*4 result is
* then rounded.
         COPY  ENTRIES
SAVED_MASK EQU R8
IMAGINARY EQU  FRAME_HEAD         a result, in the frame
*
         MACRO
&NAME    RESULT &T,&TO,&FROM
.* A short result gets a right half of zeros, for callers in Pascal.
         AIF   ('&T' EQ 'E').SHORT
&NAME    LDR   &TO,&FROM
         MEXIT
.SHORT   ANOP
&NAME    SDR   &TO,&TO
         LRER  &TO,&FROM
         MEND
*
         MACRO
&NAME    QUICK1 &T,&KERNEL,&WRONG,&BOUND,&TEXT
&NAME    ENTER
         FETCH &T,F2,1
         AIF   ('&WRONG' EQ '').CALL
         AIF   ('&WRONG' EQ 'BEYOND').BEYOND
         CD    F2,=D'&BOUND'
         B&WRONG WRONG&SYSNDX
         AGO   .CALL
.BEYOND  LPDR  F0,F2
         CD    F0,=D'&BOUND'
         BH    WRONG&SYSNDX
.CALL    PASCAL &KERNEL
         RESULT &T,F0,F2
         LM    R14,R3,AREA_R14(R13)
         BR    R14
         AIF   ('&WRONG' EQ '').DONE
WRONG&SYSNDX REJECT &TEXT
.DONE    LTORG
         MEND
*
         MACRO
         QUICK &SHORT,&LONG,&KERNEL,&WRONG,&BOUND,&TEXT
.* For a routine of math/, which needs no stack. An argument is refused
.* if it is L, NH or H compared with the bound, or BEYOND it in size.
&SHORT   QUICK1 E,&KERNEL,&WRONG,&BOUND,&TEXT
&LONG    QUICK1 D,&KERNEL,&WRONG,&BOUND,&TEXT
         MEND
*
         MACRO
&NAME    STACKED1 &T,&LENGTH,&ROUTINE,&TAKES,&GIVES
&NAME    ENTER LAST=R12
         FETCH &T,F2,1
         AIF   ('&TAKES' NE 'TWO').COMPLEX
         FETCH &T,F4,2
.COMPLEX AIF   ('&TAKES' NE 'COMPLEX').CALL
         FETCH &T,F4,1,+&LENGTH
.CALL    TOSTACK
         BALR  SAVED_MASK,0
         SR    R0,R0
         SPM   R0
         AIF   ('&GIVES' EQ 'COMPLEX').PAIR
         PASCAL &ROUTINE
         RESULT &T,F0,F2
         AGO   .RETURN
.PAIR    S     R13,=F'16'
         LA    R1,IMAGINARY(,R13)
         PASCAL &ROUTINE
         RESULT &T,F0,F2
         LD    F4,IMAGINARY(,R13)
         RESULT &T,F2,F4
.RETURN  SPM   SAVED_MASK
         FRETURN
         LTORG
         MEND
*
         MACRO
         STACKED &SHORT,&LONG,&ROUTINE,&TAKES=REAL,&GIVES=REAL
.* For a routine in Pascal, which runs with underflow giving zero. It
.* takes one REAL, TWO, or the parts of a COMPLEX. If it gives a
.* COMPLEX, its last parameter is a variable for the imaginary part.
&SHORT   STACKED1 E,4,&ROUTINE,&TAKES,&GIVES
&LONG    STACKED1 D,8,&ROUTINE,&TAKES,&GIVES
         MEND
*
         QUICK SQRT,DSQRT,P@SQRT,L,0,'%t of a negative number: %r'
         QUICK EXP,DEXP,P@EXP,H,174.673,                               X
               '%t of a number above 174.673: %r'
         QUICK ALOG,DLOG,P@LN,NH,0,                                    X
               '%t of a number that is not positive: %r'
         QUICK SIN,DSIN,P@SIN,BEYOND,3.537E15,                         X
               '%t of an angle beyond 3.537E15: %r'
         QUICK COS,DCOS,P@COS,BEYOND,3.537E15,                         X
               '%t of an angle beyond 3.537E15: %r'
         QUICK ATAN,DATAN,P@ATAN
*
         STACKED ALOG10,DLOG10,P@LOG10
         STACKED FRXPR#,FDXPD#,P@RAISE,TAKES=TWO
         STACKED TAN,DTAN,P@TAN
         STACKED COTAN,DCOTAN,P@COTAN
         STACKED ARSIN,DARSIN,P@ASIN
         STACKED ASIN,DASIN,P@ASIN
         STACKED ARCOS,DARCOS,P@ACOS
         STACKED ACOS,DACOS,P@ACOS
         STACKED ATAN2,DATAN2,P@ATAN2,TAKES=TWO
         STACKED SINH,DSINH,P@SINH
         STACKED COSH,DCOSH,P@COSH
         STACKED TANH,DTANH,P@TANH
         STACKED ERF,DERF,P@ERF
         STACKED ERFC,DERFC,P@ERFC
         STACKED GAMMA,DGAMMA,P@GAMMA
         STACKED ALGAMA,DLGAMA,P@LGAMMA
*
         STACKED CABS,CDABS,P@CABS,TAKES=COMPLEX
         STACKED CSQRT,CDSQRT,P@CSQRT,TAKES=COMPLEX,GIVES=COMPLEX
         STACKED CEXP,CDEXP,P@CEXP,TAKES=COMPLEX,GIVES=COMPLEX
         STACKED CLOG,CDLOG,P@CLOG,TAKES=COMPLEX,GIVES=COMPLEX
         STACKED CSIN,CDSIN,P@CSIN,TAKES=COMPLEX,GIVES=COMPLEX
         STACKED CCOS,CDCOS,P@CCOS,TAKES=COMPLEX,GIVES=COMPLEX
         END
