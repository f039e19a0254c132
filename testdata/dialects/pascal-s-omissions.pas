(* p8000: dialect pascal-s *)
(* p8000: stderr the `with` statement is not part of Pascal-S *)
program omissions(output);
type colour = (red, green);                 (* p8000: error 397 *)
var r: record n: integer end; p: ^integer;  (* p8000: error 397 *)
begin with r do n := 1 end.                 (* p8000: error 397 *)
