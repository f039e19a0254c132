program reals(input, output);
var x: real;
begin
  while not eof do
    begin readln(x); writeln('<', x, '><', x:1, '><', x:10, '><', x:1:2, '><', x:8:0, '>') end
end.
