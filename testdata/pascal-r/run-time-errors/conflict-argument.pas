{ p8000: dialect pascal-r }
{ p8000: status 8 }
{ p8000: stderr conflict-argument.pas:12: run-time error in FAILING: two different elements have the key <5> }
{ p8000: stdout Pascal termination log }
program failing(output);
type row = record k: integer; d: 0..9 end;
     rows = relation <k> of row;
var r: rows;
procedure take(s: rows); begin end;
begin
  r := [<1, 1>, <2, 1>];
  take([<5, 1>, <5, 2>])
end.
