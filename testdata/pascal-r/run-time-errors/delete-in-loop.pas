{ p8000: dialect pascal-r }
{ p8000: status 8 }
{ p8000: stderr the key <2> is deleted inside for each }
{ p8000: stdout Pascal termination log }
program failing(output);
type row = record k: integer; d: 0..9 end;
     rows = relation <k> of row;
var r: rows;
begin
  r := [<1, 1>, <2, 1>];
  for each x in r: x.k = 2 do r :- [x]
end.
