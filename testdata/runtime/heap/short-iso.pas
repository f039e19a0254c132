(* Short variables with keys. *)
(* p8000: dialect iso7185 *)
program short(output);
type
  link = ^node;
  node = record
    next: link;
    case table: boolean of false: (count: integer); true: (slots: array [1..500] of integer)
  end;
var head, p: link; i, round, sum: integer;
begin
  for round := 1 to 20 do
  begin
    new(head, true); head^.slots[500] := 1; head^.next := nil;
    for i := 1 to 20000 do begin new(p, false); p^.count := i; p^.next := head; head := p end;
    sum := 0;
    while not head^.table do
      begin p := head; head := p^.next; sum := sum + p^.count; dispose(p, false) end;
    sum := sum + head^.slots[500]; dispose(head, true)
  end;
  writeln(sum:1)
end.
