(* Pascal 6000 had room for the square, so it must not wrap. *)
(* p8000: dialect pascal1970 *)
(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr integer overflow *)
var n: integer;
begin
  n := 100000; write(sqr(n), eol)
end.
