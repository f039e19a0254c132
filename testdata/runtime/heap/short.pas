(* new with tags takes only what those variants need: whole nodes would fill 40 MB. dispose needs
   no tags, and a short variable may be read as a whole. *)
(* p8000: dialect pascal8000 cdc *)
program short(output);
type
  link = ^node;
  node = record
    next: link;
    case table: boolean of
      false: (count: integer);
      true: (case wide: boolean of
        false: (few: array [1..20] of integer);
        true: (slots: array [1..500] of integer))
  end;
var head, p: link; copy: node; i, round, sum: integer;

procedure fill(var n: node);
  var i: integer;
begin
  if n.wide then for i := 1 to 500 do n.slots[i] := i else for i := 1 to 20 do n.few[i] := i
end;

begin
  copy.wide := true; fill(copy);
  for round := 1 to 20 do
  begin
    new(head, true); head^.table := true; head^.wide := true; fill(head^); head^.next := nil;
    for i := 1 to 20000 do
    begin
      if i mod 100 = 0 then
        begin new(p, true, false); p^.table := true; p^.wide := false; fill(p^) end
      else begin new(p, false); p^.table := false; p^.count := i end;
      p^.next := head; head := p
    end;
    sum := 0;
    while head <> nil do
    begin
      p := head; head := p^.next;
      if p^.table then begin copy := p^; sum := sum + copy.few[20]; dispose(p) end
      else begin sum := sum + p^.count; dispose(p, false) end
    end
  end;
  writeln(' ', sum:1)
end.
