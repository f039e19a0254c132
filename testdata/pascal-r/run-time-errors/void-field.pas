{ p8000: dialect pascal-r }
{ p8000: status 8 }
{ p8000: stderr void-field.pas:11: run-time error in FAILING: the selected variable <3> is void }
{ p8000: stdout Pascal termination log }
program failing(output);
type row = record k: integer; d: 0..9 end;
     rows = relation <k> of row;
var r: rows;
begin
  r := [<1, 1>, <2, 1>];
  writeln(r[3].d)
end.
