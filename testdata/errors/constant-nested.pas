(* A structured constant used as a component of another. *)
(* p8000: dialect aaec1978 *)
PROGRAM NESTED(OUTPUT);
CONST ROW = (# 1, 2 #) : ARRAY(.1..2.) OF INTEGER;
      BOTH = (# ROW, 3, 4 #) : ARRAY(.1..2, 1..2.) OF INTEGER;  (* p8000: error 224 *)
BEGIN
  WRITELN(' READY')
END.
