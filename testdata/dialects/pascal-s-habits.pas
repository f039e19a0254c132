(* p8000: dialect pascal-s *)
program habits(output);
var c: char; n: integer; a: array [1:3] of integer;

function count: integer;
var sum: integer; x: real;
begin
  for c := 'a' to 'z' do sum := sum + 1;
  count := sum + round(x)
end;

begin
  writeln(count:3, count:3, ' ', chr(ord('H') + 3), succ('i'), ' Mixed Case');
  n := 4;
  writeln((n # 2) & true, round(n):2, trunc(n):2);
  if n < 0 then a[4] := 0
end.
