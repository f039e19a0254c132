(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr real underflow *)
(* p8000: dialect aaec1978 *)
program failing(input, output);
var x: real;
begin
  x := 0.5;
  while x > 0 do x := x * x
end.
