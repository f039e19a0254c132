//* The loader passes on the PARM after its slash, and the job's REGION
//* bounds the program. A second SYSOUT follows the first as a whole.
//* p8000: status 4
//* p8000: stderr LOADER    return code 4
//LOADED   JOB  REGION=64K
//RUN      EXEC ASMFCG,PARM.ASM=NOLIST,PARM.GO='NOMAP/ FROM THE PARM'
//ASM.SYSIN DD  *
SHOW     CSECT
         SAVE  (14,12)
         LR    12,15
         USING SHOW,12
         L     2,0(,1)
         MVC   LINE,2(2)
         LR    3,13
         LA    13,SAVEAREA
         OPEN  (FIRST,(OUTPUT),SECOND,(OUTPUT))
         PUT   SECOND,=CL14' SECOND'
         PUT   FIRST,LINE
         PUT   SECOND,=CL14'0AFTER A SPACE'
         GETMAIN EC,LV=65536,A=LINE
         LR    13,3
         RETURN (14,12),RC=(15)
SAVEAREA DS    18F
LINE     DS    CL14
FIRST    DCB   DDNAME=SYSPRINT,DSORG=PS,MACRF=PM
SECOND   DCB   DDNAME=REPORT,DSORG=PS,MACRF=PM
         END
//GO.REPORT   DD SYSOUT=A,DCB=(RECFM=FA,LRECL=14)
//GO.SYSPRINT DD SYSOUT=A,DCB=*.REPORT
