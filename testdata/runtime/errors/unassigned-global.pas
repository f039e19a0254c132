(* Option V finds a global. *)
(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr an undefined value is used *)
(*$V+*)
program lacking(output);
var i, sum: integer;
begin
  for i := 1 to 5 do sum := sum + i; writeln(sum)
end.
