(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr the number is too large for a real *)
program failing(input, output);
var x: real;
begin
  read(x)
end.
