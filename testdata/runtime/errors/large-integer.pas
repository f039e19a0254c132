(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr the number is too large for an integer *)
(* p8000: stdout -2147483648 *)
program failing(input, output);
var i: integer;
begin
  while true do begin read(i); writeln(i) end
end.
