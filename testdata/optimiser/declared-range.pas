(* p8000: status 8 *)
(* p8000: stdout 11 is not in 1..10 *)
{ The declared range of a field proves nothing, since another variant may have filled it. }
program declared(output);
var
  cell: record case boolean of true: (small: 1..10); false: (any: integer) end;
  table: array [1..10] of integer;
procedure spoil;
begin cell.any := 11 end;
begin
  spoil;
  table[cell.small] := 0
end.
