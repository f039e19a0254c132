{ p8000: dialect pascal-r }
{ p8000: status 8 }
{ p8000: stderr the selected variable <-3> is void }
{ p8000: stdout Pascal termination log }
program failing(output);
type row = record k: integer; d: 0..9 end;
     rows = relation <k> of row;
var r: rows;
    e: row;
begin
  r := [<1, 1>, <2, 1>];
  e := r[-3]
end.
