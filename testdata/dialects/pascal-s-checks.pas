(* p8000: dialect pascal-s *)
(* p8000: flags --option T- *)
(* p8000: status 8 *)
(* p8000: stderr 4 is not in 1..3 *)
(* p8000: stdout steps *)
program checks(output);
var a: array [1..3] of integer; i: integer;
begin i := 4; a[i] := 9 end.
