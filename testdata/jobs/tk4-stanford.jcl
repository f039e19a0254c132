//* Stanford Pascal under the procedures of TK4-: OPT sets the options,
//* GOPARM is the PARM, and under NOCC column 1 is no carriage control.
//* p8000: stderr FIRST.PASC compiles Stanford Pascal
//* p8000: status 3
//TK4      JOB  (1),'A TEST',CLASS=A,MSGCLASS=A
//FIRST    EXEC PASCLG,OPT='M+,D-',GOPARM='ONE/STACK=512K,NOCC',
//             PARM.COMPILE='M+,D-,NOSOURCE'
//COMPILE.SYSIN DD *
PROGRAM TWICE(INPUT, OUTPUT, QRR);                                      UNREAD
VAR DIGIT: 0..9; N: INTEGER;
BEGIN "reads its input twice"
  READLN(DIGIT); RESET(INPUT); READLN(N); WRITELN(QRR, N);
  WRITELN('1ST ', DIGIT:1, N:3, ' ', OSPARM@.STRING:3)
END.
/*
//GO.SYSIN DD  *
12
13
/*
//SECOND   EXEC PASCG,GOPARM='TWO',PARM.COMPILE=NOSOURCE
//COMPILE.SYSIN DD *
PROGRAM CODE(OUTPUT);
BEGIN WRITELN(' ', OSPARM@.STRING:3, 2 / 3:5:2); EXIT(OSPARM@.LENGTH)
END.
/*
//
