(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr the field width 0 is less than 1 *)
(* p8000: dialect iso7185 *)
program failing(input, output);
var width: integer;
begin
  width := 0;
  writeln(7:width)
end.
