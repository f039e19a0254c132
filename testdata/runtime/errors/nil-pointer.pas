(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr the pointer is nil *)
program failing(input, output);
var p: ^integer;
begin
  p := nil;
  writeln(p^)
end.
