{ p8000: dialect pascal-r }
{ p8000: status 8 }
{ p8000: stderr dispose of a relation that is in use }
{ p8000: stdout Pascal termination log }
program failing(output);
type row = record k: integer; d: 0..9 end;
     rows = relation <k> of row;
var r: rows;
    p: ^rows;
begin
  r := [<1, 1>, <2, 1>];
  new(p); p^ := r; for each x in p^: true do dispose(p)
end.
