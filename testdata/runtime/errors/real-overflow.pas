(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr real overflow *)
(* p8000: stdout Program interruption 12 (exponent overflow) *)
(* p8000: stdout R8-R15 *)
program failing(input, output);
var x: real;
begin
  x := 2;
  while x > 0 do x := x * x
end.
