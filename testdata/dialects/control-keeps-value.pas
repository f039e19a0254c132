(* p8000: dialect pascal-s pascal-r *)
program keeps(output);
var i, n: integer;
begin
  n := 3;
  for i := 1 to n do; write(i:2);
  for i := 9 to n do; write(i:2);
  for i := n downto 1 do; writeln(i:2)
end.
