(* p8000: dialect stanford *)
(* p8000: status 8 *)
(* p8000: stdout FALSE  300 *)
(* p8000: stdout line 11 *)
PROGRAM SUCCESSORS(OUTPUT);
VAR DAY: (MON, TUE); N: INTEGER;
BEGIN
  DAY := MON; N := 300;
  WRITELN(PRED(DAY) = TUE, ORD(CHR(N)):5);
  DAY := SUCC(DAY);
  DAY := SUCC(DAY)
END.
