(* p8000: dialect iso7185 *)
program charset(input, output);
const known = 42;
type chars = set of char;
var order: packed array [1..known] of char;
    line, every, any, vowels: chars;
    big: set of 0..255;
    ch: char;
    i, n: integer;

{ Prints in a fixed order, so the collating sequence does not matter. }
procedure show(s: chars);
  var i: integer;
begin
  write('<':1);
  for i := 1 to known do if order[i] in s then write(order[i]:1);
  writeln('>':1)
end;

begin
  order := 'abcdefghijklmnopqrstuvwxyzPQZ0123456789,.?';
  vowels := ['a', 'e', 'i', 'o', 'u'];
  any := []; every := [];
  for i := 1 to known do every := every + [order[i]];
  while not eof do
    begin
      line := [];
      while not eoln do begin read(ch); line := line + [ch] end;
      readln;
      show(line - vowels);
      if vowels <= line then writeln('all five vowels':15);
      every := every * line; any := any + line
    end;
  show(every); show(any * ['0'..'9']); show(['0'..'9', '?', '.'] - any);
  if (any >= every) and (any <> every) then writeln('a proper superset':17);
  big := [3, 64, 200..203, 255]; n := 0;
  for i := 0 to 255 do if i in big then n := n + i;
  writeln(n:5)
end.
