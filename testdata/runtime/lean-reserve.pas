(* Globals that do not fit beside the usual reserve for buffers get part of it. *)
(* p8000: flags --region 128K *)
program lean(output);
var t: array [1..17500] of integer;
begin
  t[17500] := 7;
  writeln(t[17500]:1)
end.
