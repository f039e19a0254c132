{ p8000: dialect pascal-r }
{ p8000: stdout 2 20 }
program lostchange(output);
var r: relation <k> of record k, v: integer end;
begin
  r := [<1, 2>];
  for each x in r: true do x.v := 10 * x.v; { p8000: warning }
{ p8000: stderr follow it with `r :& [x]` }
  write(r[1].v:1);
  for each x in r: true do begin x.v := 10 * x.v; r :& [x] end;
  writeln(r[1].v:3)
end.
