{ p8000: dialect pascal-r }
{ p8000: status 8 }
{ p8000: stderr the key <1> is deleted inside for each, some or all }
{ p8000: stdout Pascal termination log }
program failing(output);
type row = record k: integer; d: 0..9 end;
     rows = relation <k> of row;
var r: rows;
function emptied: boolean; begin r := []; emptied := false end;
begin
  r := [<1, 1>, <2, 1>];
  writeln(some x in r (emptied))
end.
