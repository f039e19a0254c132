(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr heap overflow: no room for 4000 more bytes *)
(* p8000: flags --region 256K *)
program failing(input, output);
type block = array [1..1000] of integer;
var p: ^block;
begin
  while true do new(p)
end.
