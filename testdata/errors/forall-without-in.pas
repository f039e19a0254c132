(* A forall written like a for. *)
(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM EACH(OUTPUT);
VAR S: SET OF 0..9; D: 0..9;
BEGIN
  S := (.1, 2.);
  FORALL D OF S DO WRITELN(D);  (* p8000: error 60 *)
  WRITELN(' DONE')
END.
