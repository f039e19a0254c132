(* Option V finds an element that only an earlier call assigned. *)
(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr an undefined value is used *)
(*$V+*)
program lacking(output);

procedure use(fresh: boolean);
  var x: array [1..3] of real;
begin
  if fresh then x[2] := 1;
  writeln(x[2])
end;

begin
  use(true); use(false)
end.
