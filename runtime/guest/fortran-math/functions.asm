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
&NAME    ONSTACK &T,&ROUTINE,&GIVES
.* Calls a routine in Pascal, and returns its result.
&NAME    TOSTACK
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
         MEND
*
         MACRO
&NAME    QUICK1 &T,&LENGTH,&KERNEL,&WRONG,&BOUND
&NAME    ENTER FORM=(&LENGTH,&LENGTH,0)
         FETCH &T,F2,1
         AIF   ('&WRONG' EQ '').CALL
         AIF   ('&WRONG' EQ 'BEYOND').BEYOND
         CD    F2,=D'&BOUND'
         B&WRONG WRONG&SYSNDX
         AGO   .CALL
.BEYOND  LPDR  F0,F2
         CD    F0,=D'&BOUND'
         BH    WRONG&SYSNDX
.CALL    PASCAL P@&KERNEL
         RESULT &T,F0,F2
         LM    R14,R3,AREA_R14(R13)
         BR    R14
         AIF   ('&WRONG' EQ '').DONE
WRONG&SYSNDX STM R4,R12,AREA_R2+8(R13)
         ONSTACK &T,P@X&KERNEL,REAL
.DONE    LTORG
         MEND
*
         MACRO
         QUICK &SHORT,&LONG,&KERNEL,&WRONG,&BOUND
.* For a routine of math/, which needs no stack. An argument goes to
.* domains.pas if it is L, NH or H compared with the bound, or BEYOND it
.* in size.
&SHORT   QUICK1 E,4,&KERNEL,&WRONG,&BOUND
&LONG    QUICK1 D,8,&KERNEL,&WRONG,&BOUND
         MEND
*
         MACRO
&NAME    STACKED1 &T,&LENGTH,&ROUTINE,&TAKES,&GIVES
         AIF   ('&TAKES' EQ 'TWO').TWO
         AIF   ('&TAKES' EQ 'COMPLEX').COMPLEX
&NAME    ENTER LAST=R12,FORM=(&LENGTH,&LENGTH,0)
         AGO   .CALL
.TWO     ANOP
&NAME    ENTER LAST=R12,FORM=(&LENGTH,&LENGTH,&LENGTH)
         FETCH &T,F4,2
         AGO   .CALL
.COMPLEX ANOP
&NAME    ENTER LAST=R12,FORM=(&LENGTH,2*&LENGTH,0)
         FETCH &T,F4,1,+&LENGTH
.CALL    FETCH &T,F2,1
         ONSTACK &T,&ROUTINE,&GIVES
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
         QUICK SQRT,DSQRT,SQRT,L,0
         QUICK EXP,DEXP,EXP,H,174.673
         QUICK ALOG,DLOG,LN,NH,0
         QUICK SIN,DSIN,SIN,BEYOND,823549.6
         QUICK COS,DCOS,COS,BEYOND,823549.6
         QUICK ATAN,DATAN,ATAN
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
