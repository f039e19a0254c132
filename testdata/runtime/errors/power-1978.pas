(* The 1978 system wraps a product, but stops at a power. *)
(* p8000: dialect aaec1978 *)
(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr integer overflow in 10 ** 10 *)
program power(output);
var n: integer;
begin
  n := 10; writeln(n ** n)
end.
