{ --option takes the dialect's own letters: X checks indices in the Pascal of 1970. }
{ p8000: dialect pascal1970 }
{ p8000: flags --option X+ }
{ p8000: status 8 }
{ p8000: stdout 4 is not in 1..3 }
var a: array [1..3] of integer; i: integer;
begin i := 4; a[i] := 0 end.
