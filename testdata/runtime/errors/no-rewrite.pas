(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr the file SCRATCH is written without a rewrite *)
program failing(input, output);
var scratch: file of integer;
begin
  write(scratch, 1)
end.
