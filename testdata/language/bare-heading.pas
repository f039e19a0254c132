{ A heading without files has both standard ones. }
program hello;
var n: integer;
begin
  readln(n);
  writeln('Hello ', n:1, eof(input):5)
end.
