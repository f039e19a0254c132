{ p8000: dialect pascal-r }
{ p8000: flags --charset ascii }
{ Keys follow the order of the character set. }
program charset(output);
var r: relation <c, s> of record c: char; s: packed array [1..2] of char end;
begin
  r := [<'a', 'x1'>, <'A', 'xa'>, <'1', 'xA'>, <'A', 'x1'>, <'A', 'xA'>];
  for each e in r: true do write(e.c:2, e.s);
  writeln
end.
