(* Two names that agree in their first eight characters. *)
(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM TWICE(OUTPUT);
VAR POSITION1: INTEGER;
    POSITION2: REAL;  (* p8000: error 101 *)
BEGIN
  WRITELN(' READY')
END.
