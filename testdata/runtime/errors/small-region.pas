(* p8000: flags --region 256K *)
(* p8000: status 8 *)
(* p8000: stderr the region is too small *)
program never(output);
var table: array [1..100000] of integer;
begin
  table[1] := 1; writeln(table[1])
end.
