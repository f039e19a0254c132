(*$E+,F+*)
program tallies(output);
var calls: integer;
function tally(first: boolean; var n: integer): integer;
  type link = ^integer;
  var p: link;
  procedure remember(n: integer); pascal;
begin
  if first then calls := 0;
  calls := calls + 1;
  new(p);
  p^ := 10 div n;
  remember(n);
  write(' Pascal has', p^:3);
  if calls < 3 then writeln;
  n := n + 1;
  tally := calls
end;
