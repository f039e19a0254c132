{ Variables that are certainly used before they are assigned. Only those lines have a warning. }
{ p8000: stderr `sum` is used before it is assigned }
program unassigned(input, output);
var i, sum, hits, last, later, byCall, byVar, never, jumped, given: integer;
  counts: array [1..3] of integer;
  seen: set of 1..3;
  first: boolean;
  p: ^integer;
value given := 1;
procedure give(var n: integer); begin n := 1; byCall := 2 end;

procedure notCalled;
label 1, 2;
var n: integer;
begin
  writeln(never); { p8000: warning }
  goto 2;
1: writeln(n);
2: n := 1; goto 1
end;

procedure wrong;
var total, count, limit: integer; q: ^integer; table: array [1..3] of integer; members: set of 1..3;
begin
  while limit < 3 do limit := 3; { p8000: warning }
  for i := 1 to 3 do
  begin
    total := total + i; { p8000: warning }
    if odd(i) then count := count + 1; { p8000: warning }
    table[i] := table[i] + 1; { p8000: warning }
    members := members + [i] { p8000: warning }
  end;
  q^ := total { p8000: warning }
end;

begin
  for i := 1 to 5 do sum := sum * 0; { p8000: warning }
  first := true;
  for i := 1 to 3 do
  begin
    hits := ord(not first and (last = i));
    if i > 1 then hits := later;
    last := i; later := i; first := false; counts[i] := hits
  end;
  give(byVar);
  new(p); p^ := byVar + byCall + given + counts[3];
  writeln(p^:1)
end.
