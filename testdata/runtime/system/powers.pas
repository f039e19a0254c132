program powers(output);
var two: real; n: integer;
begin
  two := 2; n := 0;
  writeln(n ** n:2, 3 ** (n + 19):11, two ** 10:7:1, two ** (-3):6:3, two ** (-300):4:1);
  writeln(two ** 0.5:9:6, (two - 2) ** 1.5:4:1)
end.
