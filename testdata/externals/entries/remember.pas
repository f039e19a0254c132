(*$E+*)
program memory(output);
var calls: integer; history: array [1..5000] of integer;
procedure remember(n: integer);
  var i: integer;
begin
  for i := calls to 5000 do history[i] := n
end;
