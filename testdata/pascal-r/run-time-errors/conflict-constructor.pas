{ p8000: dialect pascal-r }
{ p8000: status 8 }
{ p8000: stderr conflict-constructor.pas:11: run-time error in FAILING: two different elements have the key <2> }
{ p8000: stdout Pascal termination log }
program failing(output);
type row = record k: integer; d: 0..9 end;
     rows = relation <k> of row;
var r: rows;
begin
  r := [<1, 1>, <2, 1>];
  r := [each x in r: true, <2, 2>]
end.
