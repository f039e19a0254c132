(* Three independent mistakes in calls. *)
(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM CALLS(OUTPUT);
VAR N: INTEGER;
PROCEDURE GIVE(A, B: INTEGER);
BEGIN N := A + B END;
PROCEDURE TAKE(VAR A: INTEGER);
BEGIN A := N END;
BEGIN
  GIVE(1, 2);
  GIVE(1);  (* p8000: error 126 *)
  TAKE(N);
  TAKE(N + 1);  (* p8000: error 154 *)
  GIVE(3, 4);
  GIVE(TRUE, 2);  (* p8000: error 142 *)
  WRITELN(N)
END.
