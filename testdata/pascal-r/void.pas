{ p8000: dialect pascal-r }
program voids(output);
type word = packed array [1..5] of char;
     item = record code: integer; name: word; price: integer end;
     items = relation <code> of item;
var r, s: items;
    e: item;
    k: integer;

procedure show(var r: items);
  var e: item;
begin
  write(size(r):2, ':':1);
  low(r, e);
  while not eor(r) do
    begin write(e.code:3, e.name:6, e.price:3); next(r, e) end;
  writeln
end;

begin
  r := [< >]; show(r);
  r := [<1, 'anvil', 90>, < >, <3, 'clamp', 15>]; show(r);
  { Assigning to a selected variable inserts, replaces or deletes. }
  r[2] := <2, 'brace', 40>; show(r);
  r[3] := <3, 'chuck', 17>; show(r);
  r[1] := < >; show(r);
  r[8] := < >; show(r);
  r[2].price := r[2].price + r[3].price; show(r);
  e := r[3]; writeln(e.name:6, e.price:3);
  for k := 1 to 4 do
    begin
      write(k:2);
      if r[k] in r then write(' present':8);
      if r[k] = < > then write(' void':5);
      writeln
    end;
  if not (< > in r) then writeln(' the void record is in no relation':34);
  { A void selected variable adds nothing to a relation. }
  s := [r[1], r[2], r[7]]; show(s);
  if r[2] in s then writeln(' brace is in both':17);
  if not (r[3] in s) then writeln(' chuck is in one':16)
end.
