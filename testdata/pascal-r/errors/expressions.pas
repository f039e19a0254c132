{ p8000: dialect pascal-r }
program expressions(output);
type row = record k: 1..9; name: packed array [1..3] of char end;
     rows = relation <k> of row;
     bag = record r: rows end;
var r: rows;
    byname: relation <name> of row;
    other: relation <a, b> of record a, b: integer end;
    e: row;
    b, c: bag;
    n: integer;
    ok: boolean;
procedure change(var r: rows); begin end;
begin
  r := [<1>]; { p8000: error 416 }
  r := [<1, 'ab'>]; { p8000: error 129 }
  r := [<10, 'abc'>]; { p8000: error 303 }
  r := [<1.5, 'abc'>]; { p8000: error 129 }
  r := [e, <1, 2>]; { p8000: error 129 }
  r := [e, 1]; { p8000: error 412 }
  r := [r]; { p8000: error 412 }
  r := [e..e]; { p8000: error 412 }
  r := [1]; { p8000: error 414 }
  r := other; { p8000: error 129 }
  r :+ e; { p8000: error 414 }
{ p8000: stderr `[x]` is the relation of `x` }
  e :+ r; { p8000: error 414 }
  r := r + r; { p8000: error 134 }
  e := < >; { p8000: error 129 }
  b := <[]>; { p8000: error 129 }
  b := <r>; { p8000: error 416 }
  n := <1>; { p8000: error 129 }
  e := r[1, 2]; { p8000: error 415 }
  n := other[1].a; { p8000: error 415 }
  e := r['a']; { p8000: error 139 }
  r[1] := 5; { p8000: error 129 }
  ok := e < e; { p8000: error 131 }
  ok := b = c; { p8000: error 129 }
  ok := r = other; { p8000: error 129 }
  ok := n in r; { p8000: error 129 }
  ok := e in other; { p8000: error 129 }
  ok := some x in n (true); { p8000: error 414 }
  for each x in []: true do; { p8000: error 414 }
  ok := all x in r (x.k); { p8000: error 145 }
  ok := some x in r (true) and (x.k = 1); { p8000: error 104 }
  n := size([<y.k> of each y in r, each y in r: true]); { p8000: error 101 }
  ok := some z in [<u.k, v.k> of each u in r, each v in r: true] (z.k = 1); { p8000: error 152 }
  n := size(e); { p8000: error 414 }
  ok := eor([e]); { p8000: error 154 }
  low(r); { p8000: error 126 }
  next(other, e); { p8000: error 116 }
  this(r, <1, 'abc'>); { p8000: error 154 }
  change(byname); { p8000: error 142 }
  change([e]); { p8000: error 154 }
  writeln(r) { p8000: error 116 }
end.
