(* A jump may leave a structured statement and come back into it. *)
program jumps(output);
label 1, 2;
var a: array [1..3] of record n: integer end; i: integer;
begin
  for i := 1 to 3 do
    with a[i] do begin n := i; if i = 2 then goto 2; 1: write(n:3) end;
  writeln;
  if i = 0 then begin 2: a[2].n := 20; goto 1 end
end.
