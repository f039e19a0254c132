(* A structured constant whose type cannot have constants. *)
(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM NOFILE(OUTPUT);
CONST DATA = (# 1, 2 #) : FILE OF INTEGER;  (* p8000: error 226 *)
BEGIN
  WRITELN(' READY')
END.
