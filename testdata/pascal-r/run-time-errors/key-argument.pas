{ p8000: dialect pascal-r }
{ p8000: status 8 }
{ p8000: stderr the key <2> of a selected variable is changed }
{ p8000: stdout Pascal termination log }
program failing(output);
type row = record k: integer; d: 0..9 end;
     rows = relation <k> of row;
var r: rows;
procedure clear(var n: integer); begin n := 0 end;
begin
  r := [<1, 1>, <2, 1>];
  clear(r[2].k)
end.
