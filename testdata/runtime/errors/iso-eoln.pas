(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr eoln at the end of the file INPUT *)
(* p8000: dialect iso7185 *)
program failing(input, output);
begin
  writeln(eoln)
end.
