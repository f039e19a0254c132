* PARAMETERS, ATTRIBUTES AND EXPRESSIONS OF CONDITIONAL ASSEMBLY.
MOVE     OPSYN LR
         MACRO
&NAME    SHOW  &A,&B,&K=(X,Y)
         LCLA  &N,&M
         LCLC  &T,&U
&T       SETC  T'&A
&U       SETC  T'&B
&N       SETA  N'&A*100+N'&B*10+N'&SYSLIST
&M       SETA  K'&A*100+K'&K
         DC    C'<&NAME.&T&U &N &M &SYSNDX &SYSECT &K(2)&K(3)>'
         MEND
         MACRO
         ITEMS &A
         DC    C'<&A(1)/&A(2)/&SYSLIST(1,2)/&SYSLIST(N'&SYSLIST)>'
         MEND
         MACRO
         SIZES &A
         LCLA  &L,&S,&I
&L       SETA  L'&A
&S       SETA  S'&A
&I       SETA  I'&A
         DC    AL1(&L,&S,&I)
         MEND
         MACRO
         OUTER &A
         GBLC  &TEXT
         ITEMS &A
         ITEMS (&A,Z)
         SHOW  &A(1),&TEXT,K=&A
         DC    C'&SYSNDX'
         MEND
         GBLC  &TEXT
         LCLA  &I,&V(5)
         LCLB  &P,&Q
         LCLC  &C,&D
MAIN     CSECT
&TEXT    SETC  'P,Q'
CALL     SHOW
         SHOW  PACKED,X'1',K=
         SHOW  MAIN,(CODE,1),,
         SHOW  (,,),NOWHERE
         SHOW  (),'A, B'
         SHOW  EQUATED,CALL
         SHOW  SHORT,ADDRESS
         SHOW  FLOAT,OUTSIDE
         SHOW  PACKED+1,-1
         SHOW  (A)+(B),L'CODE
         SHOW  C'A',COMMAND,       A REMARK                            X
               K=(1,2,3)
         SHOW  PACKED(1),8(1)
         SHOW  =F'1',4+PACKED
         SHOW  *,(PACKED+1)
         SHOW  (PACKED)+1,C'A'+1
         ITEMS PLAIN
         ITEMS (1,(2,3)),LAST
         OUTER (1,(2,3))
         SIZES PACKED
         SIZES SHORT
         SIZES FLOAT
&I       SETA  -7/2+X'10'*(1+C'A')
&V(2)    SETA  1-5
&V(3)    SETA  &V(2)*&V(2)+&V(1)+5/0
         DC    C'&I &V(2) &V(3) &V(&V(3)/8)'
&C       SETC  'ABCDE'(2,2).'-'.'ABCDE'(4,2)''''
&D       SETC  '&C'(1,3).'&&'
&I       SETA  K'&C*10+K'&D
         DC    C'&I &D.X&D..Y'
&C       SETC  (3)'AB'
&D       SETC  '12'
&I       SETA  &D+1
         DC    C'&C&I'
&P       SETB  ('B' LT 'AA' AND 'A' LT '1' AND NOT &I GT 20)
&Q       SETB  (&P AND 1 EQ 2 OR '' EQ '' AND NOT (&P))
         DC    C'&P&Q'
&I       SETA  0
.LOOP    ANOP
&I       SETA  &I+1
NAME&I   DC    AL1(*-NAME1+&I)
         AIF   (&I LT 3).LOOP
         EXTRN OUTSIDE
CODE     LR    1,2
         MOVE  3,4
PACKED   DC    PL3'1.5'
SHORT    DC    FL3S4'1'
FLOAT    DC    DS2'1'
ADDRESS  DC    AL3(0)
COMMAND  CCW   1,0,0,1
EQUATED  EQU   PACKED
         END
