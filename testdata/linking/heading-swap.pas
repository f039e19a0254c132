(*$E+*)
program swapping(output);
type pair = record a, b: real end;
procedure swap(var p: pair);
var old: real;
begin
  old := p.a; p.a := p.b; p.b := old
end;
