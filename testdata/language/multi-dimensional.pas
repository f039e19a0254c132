(* p8000: dialect pascal8000 aaec1978 *)
program cubes(output);
type axis = (north, east, south, west);
     line = array[-2..2] of integer;
     plane = array[axis] of line;
var cube: array[boolean] of plane;
    tally: array['a'..'f', 1000..1002] of record hits: integer; mean: real end;
    far: array[-100002..-100000] of integer;
    b: boolean; a: axis; i: integer; c: char;

procedure reverse(var l: line);
  var i, t: integer;
begin for i := 1 to 2 do begin t := l[i]; l[i] := l[-i]; l[-i] := t end end;

begin
  for b := false to true do
    for a := north to west do
      for i := -2 to 2 do cube[b, a, i] := ord(b) * 100 + ord(a) * 10 + i;
  reverse(cube[true][east]);
  cube[false, west] := cube[true, east];
  cube[false][north, cube[false, north][-1]] := 77;
  for a := west downto north do
    begin
      for b := true downto false do for i := -2 to 2 do write(cube[b][a][i]:4);
      writeln
    end;
  for c := 'a' to 'f' do
    for i := 1000 to 1002 do
      with tally[c, i] do begin hits := (ord(c) - ord('a')) * i; mean := hits / 4 end;
  writeln(tally['f', 1002].hits:6, tally['b'][1001].mean:9:2);
  for i := -100002 to -100000 do far[i] := i + 100010;
  writeln(far[-100002]:3, far[-100001]:3, far[-100000]:3)
end.
