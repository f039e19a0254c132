(* Three independent mistakes of type. *)
(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM TYPES(OUTPUT);
VAR N: INTEGER; X: REAL; R: RECORD A, B: INTEGER END;
    V: ARRAY(.1..5.) OF INTEGER;
BEGIN
  X := 2.5;
  N := X;  (* p8000: error 129 *)
  R.A := 1;
  R.C := 2;  (* p8000: error 152 *)
  V(.1.) := 3;
  V(.'A'.) := 4;  (* p8000: error 139 *)
  WRITELN(N)
END.
