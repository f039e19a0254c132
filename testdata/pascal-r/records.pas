{ p8000: dialect pascal-r }
{ Record constructors for any record, and selected variables wherever a variable may stand. }
program records(input, output);
type word = packed array [1..4] of char;
     point = record x, y: real end;
     link = ^shape;
     shape = record at: point; sides: set of 0..99; rest: link end;
     row = record k: integer; name: word; n: 0..99 end;
var r: relation <k> of row;
    f: file of row;
    s: shape;
    letters: array [1..4] of char;
    e: row;

function width(p: point): real;
begin width := p.x - p.y end;

procedure rename(var e: row; name: word);
begin e.name := name end;

begin
  s := <<1, 2.5>, [3, 70], nil>;
  writeln(width(s.at):5:1, width(<9, 4>):5:1, 70 in s.sides:6, s.rest = nil:6);

  rewrite(f);
  write(f, <1, 'one ', 1>, <2, 'two ', 2>);
  reset(f);
  read(f, r[1]); r :+ [f^];
  readln(r[1].name, r[2].n);
  unpack(r[1].name, letters, 1); letters[1] := 'c'; pack(letters, 1, r[2].name);
  r[2].name[4] := 'e';
  r[3] := <3, '    ', 0>;
  rename(r[3], r[2].name);
  this(r, r[3]);
  rewrite(f);
  for each x in r: true do begin f^ := x; put(f) end;
  write(f, r[1]);
  reset(f);
  while not eof(f) do begin read(f, e); writeln(e.k:2, e.name:5, e.n:3) end
end.
