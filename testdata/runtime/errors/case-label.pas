(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr no case label *)
program failing(input, output);
var i: integer;
begin
  for i := 1 to 3 do
    case i of 1: writeln('one'); 3: writeln('three') end
end.
