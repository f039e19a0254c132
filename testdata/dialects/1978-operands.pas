(* A variable on the left is fetched after the call on the right; its subscript is not. *)
(* p8000: dialect aaec1978 *)
program order(output);
var total, i: integer; a: array [1..2] of integer;

function fee: integer;
begin
  total := total + 1; a[1] := 10; i := 2; fee := 2
end;

begin
  total := 1; a[1] := 0; a[2] := 0; i := 1;
  write(a[i] - fee:3);
  total := 1; write(total + fee:3);
  total := 1; write(total / fee:4:1);
  total := 1; write(total = fee);
  total := 1; write(total ** fee:3);
  total := 1; write(total + 0 + fee:3);
  for i := 5 to i + 1 do write(i:2);
  writeln
end.
