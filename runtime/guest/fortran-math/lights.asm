* The four sense lights.
         COPY  ENTRIES
NUMBER   EQU   R2
LIGHT    EQU   R3
ON       EQU   1                  as SLITET reports them
OFF      EQU   2
LIGHT_ERROR EQU 216
P@LIGHTS CSECT
         DC    4AL1(OFF)
*
         MACRO
         CHOOSE &LEAST,&WRONG
.* Points LIGHT at the one whose number is the first argument.
         FETCH ,NUMBER,1
         C     NUMBER,=F'&LEAST'
         BL    &WRONG
         C     NUMBER,=F'4'
         BH    &WRONG
         L     LIGHT,=V(P@LIGHTS)
         BCTR  LIGHT,0
         AR    LIGHT,NUMBER
         MEND
*
* SLITE(i) turns light i on, or all of them off if i is 0.
SLITE    ENTER FORM=(4,4,0)
         CHOOSE 0,NOT_0_TO_4
         LTR   NUMBER,NUMBER
         BZ    ALL_OFF
         MVI   0(LIGHT),ON
         B     LIT
ALL_OFF  MVC   1(4,LIGHT),=4AL1(OFF)
LIT      SR    R15,R15
         DELIVER
NOT_0_TO_4 REJECT LIGHT_ERROR,'%t of a light that is not in 0..4: %i'
*
* SLITET(i, j) sets j to the state of light i, and turns it off.
SLITET   ENTER FORM=(4,4,0)
         CHOOSE 1,NOT_1_TO_4
         SR    R0,R0
         IC    R0,0(,LIGHT)
         MVI   0(LIGHT),OFF
         L     POINTER,4(,R1)
         ST    R0,0(,POINTER)
         SR    R15,R15
         DELIVER
NOT_1_TO_4 L   POINTER,4(,R1)
         MVC   0(4,POINTER),=A(OFF)
         REJECT LIGHT_ERROR,'%t of a light that is not in 1..4: %i'
         END
