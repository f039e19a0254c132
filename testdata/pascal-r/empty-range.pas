{ p8000: dialect pascal-r }
{ Quantifiers over the empty relation, whose variable has no type. }
program emptyrange(output);
var r: relation <k> of record k, v: integer end;
begin
  r := [<1, 2>, <3, 4>];
  writeln(some x in [] (true):6, all x in [] (false):6, all x in [< >] (x in r):6);
  writeln(all y in r some x in [] (x.k = y.k):6, some y in r all x in [] (x.k = y.k):6);
  writeln(all x in [] some y in r (x = y):6, size([each y in r: not some x in [] (x.v > y.v)]):2)
end.
