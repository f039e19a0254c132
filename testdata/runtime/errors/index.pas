(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr array index out of range: 6 is not in -5..5 *)
program failing(input, output);
var a: array [-5..5] of integer; i: integer;
begin
  for i := 0 to 9 do a[i] := i;
  writeln(a[0])
end.
