(* A tag value in new that is outside the type of the tag. *)
(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM TAGGED(OUTPUT);
TYPE SIZE = 1..2;
     ITEM = RECORD CASE S: SIZE OF 1: (A: INTEGER); 2: (B: REAL) END;
VAR P: @ITEM;
BEGIN
  NEW(P, 3);  (* p8000: error 181 *)
  WRITELN(' DONE')
END.
