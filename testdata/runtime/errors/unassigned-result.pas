(* Option V finds a missing result, and turns T on. *)
(* p8000: flags --option T-,V+ *)
(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr the function ends without a result *)
program lacking(output);

function f(n: integer): integer;
begin
  if n > 0 then f := n
end;

begin
  writeln(f(1), f(0))
end.
