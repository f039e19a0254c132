{ p8000: dialect pascal-r }
{ p8000: status 8 }
{ p8000: stderr a record with another key is assigned to the selected variable <1> }
{ p8000: stdout Pascal termination log }
program failing(output);
type row = record k: integer; d: 0..9 end;
     rows = relation <k> of row;
var r: rows;
begin
  r := [<1, 1>, <2, 1>];
  r[1] := r[2]
end.
