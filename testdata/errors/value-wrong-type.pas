(* An initial value of the wrong type. *)
(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM START(OUTPUT);
VAR N: INTEGER; C: CHAR;
VALUE C := 'A';
      N := 'B';  (* p8000: error 221 *)
BEGIN
  WRITELN(N, C)
END.
