(* p8000: dialect pascal8000 aaec1978 *)
program order(output);
type long = packed array[1..256] of char;
var names: array[1..8] of alfa; t: alfa; i, j: integer; p, q: long;
    two: packed array[1..2] of char;
value names := (# 'pear    ', 'Pear    ', '4 pears ', 'pears   ', 'PEAR    ', ' pear   ',
                  'pear 2  ', 'peach   ' #);

procedure relate(a, b: alfa);
begin writeln(a < b:6, a <= b:6, a = b:6, a <> b:6, a >= b:6, a > b:6) end;

begin
  for i := 1 to 7 do
    for j := i + 1 to 8 do
      if names[j] < names[i] then
        begin t := names[i]; names[i] := names[j]; names[j] := t end;
  for i := 1 to 8 do writeln(' <', names[i], '>');
  relate('abcdefgh', 'abcdefgh');
  relate('abcdefgh', 'abcdefgi');
  relate('1       ', 'ZZZZZZZZ');
  relate('a.      ', 'a       ');
  for i := 1 to 256 do p[i] := 'm';
  q := p; write(p = q:6);
  q[256] := 'n'; write(p = q:6, p < q:6);
  p[1] := 'M'; writeln(p < q:6);
  two := 'it'; writeln(two > 'is':6, two = 'it':6, ' it''s':6)
end.
