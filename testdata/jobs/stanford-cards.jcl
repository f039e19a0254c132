//* A new text file of Stanford Pascal has 80 columns, and a line that
//* is longer goes on in the next record.
//* p8000: flags --dialect stanford
//CARDS    JOB  (1),'A TEST'
//RUN      EXEC PASCLG,PARM.PASC=NOSOURCE
//PASC.SYSIN DD *
PROGRAM CARDS(OUTPUT);
VAR DECK: TEXT; N: INTEGER;
BEGIN
  REWRITE(DECK); WRITE(DECK, 1:80, '23'); RESET(DECK);
  READLN(DECK, N); WRITELN(N:2, DECK@:2)
END.
//GO.DECK  DD  DSN=&&DECK,DISP=(NEW,DELETE)
