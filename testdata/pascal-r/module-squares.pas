{$E+}
program module(output);
type pairs = relation <n> of record n, square: integer end;
var known: pairs;
procedure squares(wanted: pairs; var result: pairs);
begin
  result := [<x.n, sqr(x.n)> of each x in wanted: true];
  known :+ result
end.
