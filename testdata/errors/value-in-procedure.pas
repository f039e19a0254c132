(* A value part outside the main program. *)
(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM LATE(OUTPUT);
PROCEDURE COUNT;
  VAR N: INTEGER;
  VALUE N := 1;  (* p8000: error 220 *)
BEGIN
  WRITELN(N)
END;
BEGIN
  COUNT
END.
