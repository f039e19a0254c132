(* p8000: with numerics.f *)
(* p8000: status 8 *)
(* p8000: stdout FORTRAN IS AT 3 *)
(* p8000: stderr value out of range: 3 is not in 1..2 *)
program range(output);
type row = array [1..3] of shortreal; small = 1..2;
var a: row;
value a := (# 1.0, 2.0, 3.0 #);
procedure each(var a: row; n: integer; function test(x: shortreal): boolean;
  procedure visit(i: small; x: shortreal; last: boolean)); fortran;
function any(x: shortreal): boolean;
begin any := x > 0 end;
procedure show(i: small; x: shortreal; last: boolean);
begin writeln(i, x, last) end;
begin each(a, 3, any, show) end.
