(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr exp of a number above 174.673: 2.000000000000000E+02 *)
program failing(input, output);
begin
  writeln(exp(200))
end.
