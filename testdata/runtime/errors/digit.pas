(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr line 2 of the file INPUT: a digit is expected, not 'x' *)
program failing(input, output);
var i, j: integer;
begin
  read(i, j)
end.
