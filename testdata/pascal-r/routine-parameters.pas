{ p8000: dialect pascal-r }
{ A routine parameter needs no list, and whole names count. }
program parameters(output);
var employeecount, employeecost: integer;
function applied(function f: real; x: real): real;
begin applied := f(x) end;
function half(x: real): real;
begin half := x / 2 end;
procedure both(procedure first, second);
begin first(1); second end;
procedure count(n: integer);
begin employeecount := n end;
procedure cost;
begin employeecost := 2 end;
begin
  both(count, cost);
  writeln(applied(half, 5):4:1, applied(sqrt, 9):4:1, employeecount:2, employeecost:2)
end.
