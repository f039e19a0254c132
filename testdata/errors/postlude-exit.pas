(* A postlude for the event exit. *)
(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM LEAVE(OUTPUT);
VAR N: INTEGER;
BEGIN
  N := 0;
  LOOP UNTIL FOUND:
    N := N + 1;
    IF N = 3 THEN FOUND;
    IF N = 9 THEN EXIT
  POSTLUDE
    FOUND: WRITELN(N);
    EXIT: WRITELN(' NONE')  (* p8000: error 281 *)
  END
END.
