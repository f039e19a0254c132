{ p8000: dialect pascal-r }
{ p8000: status 8 }
{ p8000: stderr value out of range: 12 is not in 0..9 }
{ p8000: stdout Pascal termination log }
program failing(output);
type row = record k: integer; d: 0..9 end;
     rows = relation <k> of row;
var r: rows;
    s: relation <k> of record k, d: integer end;
begin
  r := [<1, 1>, <2, 1>];
  s := [<1, 12>]; r := s
end.
