(* A postlude names an event of an enclosing loop. *)
(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM FOREIGN(OUTPUT);
VAR N: INTEGER;
BEGIN
  N := 0;
  LOOP UNTIL OUTER:
    LOOP UNTIL INNER:
      N := N + 1;
      IF N > 3 THEN INNER
    POSTLUDE
      INNER: N := 0;
      OUTER: N := 1  (* p8000: error 280 *)
    END;
    OUTER
  POSTLUDE OUTER: WRITELN(N)
  END
END.
