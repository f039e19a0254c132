(* The two sides spell the parameter alike, but mean different records. *)
(* p8000: with heading-swap.pas *)
(* p8000: status 12 *)
(* p8000: stderr the heading of SWAP in *)
(* p8000: stderr item 1 is `var p: pair` in both, but its type is defined differently *)
program heading(output);
type pair = record a, b: integer end;
var p: pair;
procedure swap(var p: pair); extern;
begin
  swap(p)
end.
