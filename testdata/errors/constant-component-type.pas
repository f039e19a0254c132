(* A structured constant with a component of the wrong type. *)
(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM MIXED(OUTPUT);
VAR R: RECORD AGE: INTEGER; GRADE: CHAR END;
VALUE R := (# 12, 34 #);  (* p8000: error 223 *)
BEGIN
  WRITELN(R.AGE)
END.
