(* Each slip gives one message, and the next is still found. *)
program syntax(output);
const limit := 10;                          (* p8000: error 16 *)
type row = array [1..limit] integer;        (* p8000: error 8 *)
var a: row; i, n: integer
    ch: char;                               (* p8000: error 14 *)
begin
  n = 0;                                    (* p8000: error 51 *)
  for i := 1 to limit a[i] := 0;            (* p8000: error 54 *)
  if n > 0 then n := 1; else n := 2;        (* p8000: error 6 *)
  n := (i + 2;                              (* p8000: error 4 *)
  ch := "x";                                (* p8000: error 400 *)
  n := n * -1;                              (* p8000: error 58 *)
  while n < 1 then n := 99999999999;        (* p8000: error 54 *) (* p8000: error 203 *)
  n := ch                                   (* p8000: error 129 *)
end.
