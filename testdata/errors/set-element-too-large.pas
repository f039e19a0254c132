(* A constant set element above 63. *)
(* p8000: dialect aaec1978 *)
PROGRAM MEMBERS(OUTPUT);
VAR S: SET OF 0..63;
BEGIN
  S := (.1, 63.);
  S := S + (.64.);  (* p8000: error 304 *)
  WRITELN(CARD(S))
END.
