(* p8000: dialect stanford *)
(* p8000: flags --option D- *)
(* p8000: status 8 *)
(* p8000: stdout 10 *)
(* p8000: stdout line 12 *)
PROGRAM CHECKS(OUTPUT);
VAR DIGIT: 0..9; N: INTEGER;
BEGIN
  N := 10;
  DIGIT := N; WRITELN(DIGIT);
  (*$D+*)
  DIGIT := N
END.
