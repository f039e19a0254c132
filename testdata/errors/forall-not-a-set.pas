(* A forall over something that is not a set. *)
(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM EACH(OUTPUT);
VAR N, D: INTEGER;
BEGIN
  N := 5;
  FORALL D IN N DO WRITELN(D);  (* p8000: error 130 *)
  WRITELN(' DONE')
END.
