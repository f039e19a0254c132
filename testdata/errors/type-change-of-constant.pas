(* The type-change function applied to a constant. *)
(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM RECAST(OUTPUT);
TYPE HUE = (RED, GREEN, BLUE);
VAR H: HUE;
BEGIN
  H := HUE(2);  (* p8000: error 292 *)
  WRITELN(ORD(H))
END.
