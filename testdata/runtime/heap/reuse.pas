(* Small variables, once disposed of, make room for large ones, and the other way round. *)
(* p8000: flags --region 512K *)
(* p8000: dialect pascal8000 iso7185 *)
program reuse(output);
type
  smalllink = ^small;
  largelink = ^large;
  small = record next: smalllink; key: integer end;
  large = record next: largelink; cells: array [1..5000] of integer end;
var round: integer;

procedure fillsmall;
  var first, p: smalllink; i, sum: integer;
begin
  first := nil; sum := 0;
  for i := 1 to 15000 do begin new(p); p^.next := first; p^.key := i; first := p end;
  while first <> nil do begin p := first; sum := sum + p^.key; first := p^.next; dispose(p) end;
  writeln(sum:1)
end;

procedure filllarge;
  var first, p: largelink; i, sum: integer;
begin
  first := nil; sum := 0;
  for i := 1 to 15 do begin new(p); p^.next := first; p^.cells[5000] := i; first := p end;
  while first <> nil do
    begin p := first; sum := sum + p^.cells[5000]; first := p^.next; dispose(p) end;
  writeln(sum:1)
end;

begin
  for round := 1 to 2 do begin fillsmall; filllarge end
end.
