{ p8000: dialect pascal-r }
{ p8000: status 8 }
{ p8000: stderr subrange.pas:11: run-time error in FAILING: value out of range: 10 is not in 0..9 }
{ p8000: stdout Pascal termination log }
program failing(output);
type row = record k: integer; d: 0..9 end;
     rows = relation <k> of row;
var r: rows;
begin
  r := [<1, 1>, <2, 1>];
  r :+ [<x.k + 2, 5 * x.k> of each x in r: true]
end.
