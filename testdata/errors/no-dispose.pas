(* The 1978 language has no dispose. *)
(* p8000: dialect aaec1978 *)
PROGRAM TIDY(OUTPUT);
VAR P: @INTEGER;
BEGIN
  NEW(P);
  DISPOSE(P);  (* p8000: error 104 *)
  WRITELN(' DONE')
END.
