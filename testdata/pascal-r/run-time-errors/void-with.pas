{ p8000: dialect pascal-r }
{ p8000: status 8 }
{ p8000: stderr the selected variable <'it's', 'x', 5.000000000000E-01> is void }
{ p8000: stdout Pascal termination log }
program failing(output);
type row = record k: integer; d: 0..9 end;
     rows = relation <k> of row;
var r: rows;
    s: relation <n, c, x> of record c: char; x: real; n: packed array [1..4] of char end;
begin
  r := [<1, 1>, <2, 1>];
  with s['it''s', 'x', 0.5] do
end.
