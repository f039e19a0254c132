{ p8000: dialect pascal-r }
{ p8000: status 8 }
{ p8000: stderr two different elements have the key <2> }
{ p8000: stdout Pascal termination log }
program failing(output);
type row = record k: integer; d: 0..9 end;
     rows = relation <k> of row;
var r: rows;
begin
  r := [<1, 1>, <2, 1>];
  r :& [<2, 3>, <2, 4>]
end.
