{ p8000: dialect pascal-r }
{ p8000: status 8 }
{ p8000: stderr the key <2> is deleted while its selected variable is in use }
{ p8000: stdout Pascal termination log }
program failing(output);
type row = record k: integer; d: 0..9 end;
     rows = relation <k> of row;
var r: rows;
begin
  r := [<1, 1>, <2, 1>];
  with r[2] do begin r[1] := < >; r :- r end
end.
