{ p8000: dialect pascal-r }
{ An operand is complete before its relation changes, even if it is that relation. }
program ownvalue(output);
type pair = record k, v: integer end;
     pairs = relation <k> of pair;
var r: pairs;
    byvalue: relation <v> of pair;
    e: pair;

procedure show;
begin
  for each x in r: true do write(x.k:3, ':', x.v:1);
  writeln(';')
end;

procedure remove(var a, b: pairs);
begin a :+ b; a :& b; a := b; show; a :- b end;

begin
  r := [<1, 2>, <2, 3>, <3, 1>];
  r := [<x.v, x.k> of each x in r: true]; show;
  r :+ [<x.k + 3, size(r)> of each x in r: true]; show;
  r :& [<x.k, r[x.v].v> of each x in r: true]; show;
  r :- [each x in r: some y in r ((y.k > x.k) and (y.v = x.v))]; show;
  r[1] := <1, r[6].v + r[2].v>; r[9] := r[8]; r :+ [r[1]]; r :- [r[2]]; show;
  e := r[1]; e := <e.v, e.k>; writeln(e.k, e.v);
  { Two elements may share a key as long as neither is taken. }
  byvalue := [<1, 7>, <1, 8>, <4, 9>];
  r :+ byvalue; show;
  r :& [<5, 1>, <5, 2>, <4, 0>, <4, 0>]; show;
  r :- [<4, 1>, <4, 0>]; show;
  remove(r, r); show
end.
