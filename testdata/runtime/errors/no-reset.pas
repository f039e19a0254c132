(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr the file SCRATCH is read without a reset *)
program failing(input, output);
var scratch: text; c: char;
begin
  rewrite(scratch); writeln(scratch, 'x');
  read(scratch, c)
end.
