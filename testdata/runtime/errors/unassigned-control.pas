(* Option V finds a control variable after its loop. *)
(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr an undefined value is used *)
(*$V+*)
program lacking(output);
var i: integer;
begin
  for i := 1 to 3 do write(i);
  writeln(i)
end.
