(* A structured constant of a record type with variants. *)
(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM VARIANT(OUTPUT);
TYPE CELL = RECORD KEY: INTEGER; CASE FULL: BOOLEAN OF TRUE: (N: INTEGER); FALSE: (C: CHAR) END;
VAR ONE: CELL;
VALUE ONE := (# 1, TRUE, 2 #);  (* p8000: error 227 *)
BEGIN
  WRITELN(ONE.KEY)
END.
