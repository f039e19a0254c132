{ p8000: dialect pascal-r }
{ p8000: status 8 }
{ p8000: stderr heap overflow: no room for element }
{ p8000: stdout Pascal termination log }
{ p8000: flags --region 200K }
program failing(output);
type row = record k: integer; d: 0..9 end;
     rows = relation <k> of row;
var r: rows;
begin
  r := [<1, 1>, <2, 1>];
  while true do r :+ [<size(r) + 1, 0>]
end.
