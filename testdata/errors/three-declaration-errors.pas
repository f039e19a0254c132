(* Three independent mistakes in declarations. *)
(* p8000: dialect aaec1978 *)
PROGRAM DECLS(OUTPUT);
TYPE UPSIDE = 10..1;  (* p8000: error 102 *)
     FINE = 1..10;
     WIDE = SET OF 0..64;  (* p8000: error 169 *)
     GOOD = SET OF FINE;
FUNCTION PAIR(N: INTEGER): ALFA;  (* p8000: error 120 *)
BEGIN END;
BEGIN
  WRITELN(' READY')
END.
