(* Characters lie outside 0..63, so the 1978 language has no set of char. *)
(* p8000: dialect aaec1978 *)
PROGRAM VOWELS(OUTPUT);
TYPE LETTERS = SET OF CHAR;  (* p8000: error 169 *)
VAR N: INTEGER;
BEGIN
  N := 0;
  WRITELN(N)
END.
