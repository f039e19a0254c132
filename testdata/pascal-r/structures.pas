{ p8000: dialect pascal-r }
{ Relations within arrays, records, variants and dynamic variables, and as parameters. }
program structures(output);
type edge = record tail, head: integer end;
     edges = relation <tail, head> of edge;
     byhead = relation <head> of edge;
     graph = packed record
               letter: char;
               arcs: edges;
               case weighted: boolean of
                 true: (weights: array [1..2] of edges);
                 false: (count: integer)
             end;
     store = database left, right: edges end;
     link = ^cell;
     cell = record rest: link; own: edges end;
var g, h: graph;
    levels: array [0..2, boolean] of edges;
    a, b: store;
    list, p: link;
    i: integer;

procedure show(var r: edges);
begin
  for each e in r: true do write(e.tail:2, '>', e.head:1);
  writeln(';')
end;

procedure spoil(g: graph; d: store);
begin
  g.arcs := []; g.weights[2] :+ [<9, 9>]; d.left :- d.right;
  write(g.letter); show(g.weights[2]); show(d.left)
end;

procedure swap(var d: store);
  var old: edges;
begin
  with d do begin old := left; left := right; right := old end
end;

procedure backward(r: byhead);
begin
  for each e in r: true do write(e.tail:2);
  writeln
end;

{ Each call has its own copy, and its own local relation. }
procedure closure(r: edges; var result: edges);
  var more: edges;
begin
  more := [each e in r: true, <x.tail, y.head> of each x in r, each y in r: x.head = y.tail];
  if more = r then result := r else closure(more, result)
end;

function paths(r: edges; from: integer): integer;
  var n: integer;
begin
  n := 1;
  for each e in r: e.tail = from do n := n + paths([each x in r: x <> e], e.head);
  paths := n
end;

function tally(function f: boolean; var r: edges): integer;
begin tally := size([each e in r: f(e)]) end;

function isloop(e: edge): boolean;
begin isloop := e.tail = e.head end;

procedure outer;
  var seen: edges;
  procedure inner(n: integer);
  begin
    if not some e in seen (e.tail = n) then begin seen :+ [<n, n * n mod 7>]; inner(n * n mod 7) end
  end;
begin inner(3); show(seen) end;

begin
  g.letter := 'g'; g.arcs := [<1, 2>, <2, 3>, <3, 1>]; g.weighted := true;
  g.weights[2] := [<4, 5>];
  h := g; g.arcs[2, 3] := < >; g.count := 0;
  a.left := h.arcs; a.right := g.arcs;
  spoil(h, a);
  show(g.arcs); show(h.arcs); show(h.weights[1]); show(h.weights[2]);
  b := a; swap(b); b := b;
  writeln(b.left = a.right, b.right = a.left:6, b.left = a.left:6);
  backward(h.arcs); backward([<7, 2>, <8, 1>]);

  for i := 0 to 2 do levels[i, odd(i)] := [each e in h.arcs: e.tail > i];
  writeln(levels[1, true, 3, 1].head, levels[1][true][2, 3].head, size(levels[1, false]));
  closure(h.arcs, levels[0, true]); show(levels[0, true]);
  writeln(paths(h.arcs, 1), tally(isloop, levels[0, true]));
  outer; outer;

  list := nil;
  for i := 1 to 3 do
    begin
      new(p); p^.rest := list; p^.own :+ [<i, 0>];
      if list <> nil then p^.own :+ list^.own;
      list := p
    end;
  new(p); p^ := list^;
  while list <> nil do begin show(list^.own); p^.rest := list^.rest; dispose(list); list := p^.rest end;
  show(p^.own)
end.
