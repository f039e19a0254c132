(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr sin or cos of a number beyond 3.537E15: - *)
program failing(input, output);
begin
  writeln(sin(-1e20))
end.
