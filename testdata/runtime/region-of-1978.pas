(* The 128K of the 1978 procedures leave 60K for data. *)
(* p8000: flags --dialect aaec1978 --region 128K *)
program table(output);
var t: array [1..15360] of integer; i, sum: integer;
begin
  for i := 1 to 15360 do t[i] := i mod 3;
  sum := 0;
  for i := 1 to 15360 do sum := sum + t[i];
  writeln(sum:6)
end.
