* EVERY TYPE AND MODIFIER OF DC, WITH LITERALS AND ALIGNMENT.
FIRST    START 16
         USING FIRST,12
         EXTRN OUTSIDE
RECORD   DSECT
         DS    CL5
FIELD    DS    F
FIRST    CSECT
         DC    C'A''&&',CL3'A',CL1'AB',2C'1',CL.12'AB',CL.4'C'
         DC    X'1,ABC',XL3'1',XL1'1234',B'101',BL2'1,100000000'
         DC    P'1.25,-12',PL1'123',PL3'+1',Z'-1.5',ZL3'7',P'-0'
         DC    PL.12'12',ZL.12'12',3BL.3'101',X'FF',AL.4(1,-1)
         DC    H'-1,32767',F'-2147483648',FL3'1',FL8'-2'
         DC    F'1.5,-1.5,2.4,1E3,2.5,-2.5,.49'
         DC    HS4'1.53125',HS-1'7',HE2'.5E1',FS31'.1',FS8'-.3'
         DC    FL.13'579'
         DC    FL.7'8',CL.10'AB',XL.14'C4'
         DC    E'1,-.1,0,46.415,1E-78,7E75,3.1415926535'
         DC    D'.1,7.2E75,5.5E-79,2.718281828459045235,-1E-20'
         DC    L'.1,-1E-70,3.14159265358979323846264338327950288,0'
         DC    ES2'1',EE2'1',EL2'.9999',DL3'-15.5',DS13'255',LL12'.1'
         DC    D'-0',EL8'.1',LL9'.1',DL5'1E10',EL.20'.1'
         DC    X'1',0F'0',X'2'
         DC    0D'0'
         DC    X'3'
         DS    0F
HERE     DC    3AL1(*-HERE),Y(THERE-HERE),AL3(-1),2A(*,*+1)
THERE    DC    A(2+3*4,(2+3)*4,7/0,C'AB'+X'100'+B'1',-7/2)
         DC    A(OUTSIDE-HERE,HERE+HERE,-HERE,SECOND-FIRST)
         DC    S(HERE+2,4(5),9),VL3(FAR),AL3(SECOND+1),QL2(RECORD)
         DC    X'1'
         CNOP  2,8
         CCW   2,HERE,X'20',80
SIZE     EQU   3
WIDE     EQU   HERE,7
TABLE    DS    (SIZE)CL(SIZE+1),H
MONEY    DC    P'12.345'
         DC    AL1(L'TABLE,L'WIDE,L'SIZE,L'FIRST,L'MONEY,L'CODE)
         DC    X'1'
CODE     MVC   TABLE,=C'ABC'
         MVC   WIDE+1,=3H'2'
         PACK  MONEY,=Z'12'
         L     1,=A(*)
         L     1,=A(*)
         L     1,=V(NEAR)
         LD    0,=D'1'
         LM    0,1,=F'1,2'
         L     1,=V(NEARER)
         LA    1,L'*
         MVC   SIZE(,1),FIELD-RECORD(2)
         LTORG
         DC    X'1'
         LTORG
         DC    X'2'
         ORG   *+10
         ORG   CODE-1
         DC    X'2'
         ORG
SECOND   CSECT
         L     1,=F'77'
         CLC   =X'01',0(1)
FIRST    CSECT
         DC    C'END'
         END   CODE
