(* A short variable is disposed of twice. *)
(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr dispose of a variable for the second time *)
program twice(output);
type node = record case big: boolean of false: (); true: (slots: array [1..100] of integer) end;
var small, large: ^node;
begin
  new(small, false); new(large); dispose(small); dispose(small)
end.
