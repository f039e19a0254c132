(* A store beyond a short variable is caught without checks too. *)
(* p8000: dialect pascal8000 iso7185 *)
(* p8000: flags --option T- *)
(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr the field is outside the variant that new allocated *)
program beyond(output);
type node = record case big: boolean of false: (); true: (slots: array [1..100] of integer) end;
var small, large: ^node;

procedure fill(var n: node);
begin
  n.slots[1] := 1
end;

begin
  new(large, true); fill(large^); new(small, false); fill(small^)
end.
