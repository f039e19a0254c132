(* p8000: dialect pascal-r *)
program unpacked(output);
var a, b: array [1..2] of char;
begin
  a[1] := 'a'; a[2] := 'b'; b := a; b[2] := 'c';
  writeln(a, b:3, a < b:5, a = 'ab':5, a = b:6)
end.
