{ p8000: dialect pascal-r }
{ p8000: flags --region 512K }
{ What a relation has freed serves one with other elements, and the stack. Each takes most of it. }
program reuse(output);

procedure narrow;
  var r: relation <k> of record k: integer end;
begin
  while size(r) < 22000 do r :+ [<size(r)>];
  writeln(size(r))
end;

procedure wide;
  var r: relation <k> of record k: integer; x, y, z: real end;
begin
  while size(r) < 7000 do r :+ [<size(r), 0, 0, 0>];
  writeln(size(r))
end;

function depth(n: integer): integer;
  var room: array [0..999] of integer;
begin
  room[n] := 1;
  if n = 0 then depth := 0 else depth := depth(n - 1) + room[n]
end;

begin
  narrow; wide; writeln(depth(70)); narrow
end.
