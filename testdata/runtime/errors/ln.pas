(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr ln of a number that is not positive: 0.0 *)
program failing(input, output);
begin
  writeln(ln(0))
end.
