(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr integer overflow in -2 ** 32 *)
(* p8000: stdout -2147483648 *)
program failing(input, output);
var base, n: integer;
begin
  base := -2;
  for n := 31 to 32 do writeln(base ** n)
end.
