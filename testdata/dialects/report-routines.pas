(* p8000: dialect pascal1970 *)
type pair = array [1..2] of integer;
var a: pair; n: integer; s: packed array [1..3] of char;

procedure double(var k: integer); begin k := 2 * k end;
procedure show(k: integer); begin write(k) end;
procedure clear(var p: pair); begin p[1] := 0 end;
function half(x: real): real; begin half := x / 2 end;

procedure each(procedure step);
  var i: integer;
begin for i := 1 to 2 do step(a[i]) end;

procedure twice(procedure step); begin each(step); each(step) end;
procedure whole(procedure change); begin change(a) end;

procedure table(function f: real);
begin write(trunc(f(16)), trunc(f(n)), trunc(f(100.0)), eol) end;

procedure with4(procedure user); begin user(sqrt) end;

begin
  a[1] := 1; a[2] := 2; n := 36;
  each(show); twice(double); each(show); whole(clear); show(a[1] + 1); write(eol);
  table(half); with4(table);
  s := 'ABC';
  write('AB' = 'AB ', 'AB' < 'B', s = 'ABC', eol)
end.
