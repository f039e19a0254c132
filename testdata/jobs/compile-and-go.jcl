//* Two programs are compiled and run in one step. The first leaves a
//* data set for the second, whose input and source have DDs of their own.
//* p8000: stdout WROTE 3 NUMBERS
//* p8000: stdout TOTAL 114
//* p8000: stdout execution summary
//TWICE    JOB
//RUN      EXEC PASCAL,PARM='2,2,CMP,$PASOBJ,AGAIN,$PASOBJ=8'
//SYSIN    DD  *
program squares(output, numbers);
var numbers: file of integer; i: integer;
begin
  rewrite(numbers);
  for i := 1 to 3 do write(numbers, i * i);
  writeln(' WROTE 3 NUMBERS')
end.
//AGAIN1   DD  DSN=PASCAL.PASOBJ1,DISP=SHR
//AGAINI   DD  *
program total(input, output, numbers);
var numbers: file of integer; i, sum: integer;
begin
  read(sum); reset(numbers);
  while not eof(numbers) do begin read(numbers, i); sum := sum + i end;
  writeln(' TOTAL ', sum:1)
end.
//DATA     DD  *
100
//NUMBERS  DD  UNIT=SYSDA
