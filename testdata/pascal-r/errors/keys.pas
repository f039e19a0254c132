{ p8000: dialect pascal-r }
program keys(output);
label 1, 2;
var r: relation <k, s> of record k, v: integer; s: packed array [1..2] of char end;
procedure leave;
begin goto 1 end; { p8000: error 168 }
begin
  r[1, 'ab'].k := 2; { p8000: error 417 }
  r[1, 'ab'].s[1] := 'x'; { p8000: error 417 }
  with r[1, 'ab'] do begin v := 1; k := 2; 2: end; { p8000: error 417 }
  for each x in r: true do x.k := 0; { p8000: error 417 }
{ p8000: stderr `k` is part of the key, and cannot be changed inside `for each` }
  for each x in r: true do with x do s := 'cd'; { p8000: error 417 }
  for each x in r: true do begin goto 1; 1: end;
  goto 1; { p8000: error 168 }
  goto 2 { p8000: error 168 }
end.
