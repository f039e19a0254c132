(*$E+*) program sums;
type row = array [1..1000] of integer; opaque = @char;
var filler: array [1..2] of integer; bias: integer;
function total(var a: row; n: integer; p: opaque): integer;
var i, s: integer;
begin s := bias; for i := 1 to n do s := s + a[i]; total := s end;
