(* Each kind of routine as an argument of FORTRAN. *)
(* p8000: with numerics.f *)
program routines(output);
type row = array [1..3] of shortreal;
var a: row; i: integer;
function midpt(function f(x: real): real; a, b: real; n: integer): real; fortran;
function coarse(function f(var x: real): real; a, b: real): real; fortran;
function ends(function f(real): real; a, b: real): real; fortran;
function cube(x: real): real; fortran;
function keep(function f(x: real): real): real; fortran;
function later(x: real): real; fortran;
procedure each(var a: row; n: integer; function test(x: shortreal): boolean;
  procedure visit(i: integer; var x: shortreal; last: boolean)); fortran;

function square(x: real): real;
begin square := x * x end;

function twice(var x: real): real;
begin twice := 2 * x end;

function power(n: integer): real;
  function nested(x: real): real;
  begin nested := x ** n end;
begin power := midpt(nested, 0, 4, 2) end;

function relay(function g(x: real): real): real;
begin relay := midpt(g, 0, 4, 2) end;

function volume(c: real): real;
  function outer(x: real): real;
    function inner(y: real): real;
    begin inner := c * x * y end;
  begin outer := ends(inner, 0, 2) end;
begin volume := relay(outer) end;

function large(x: shortreal): boolean;
begin large := x > 1 end;

procedure halve(i: integer; var x: shortreal; last: boolean);
begin writeln(' Pascal is at', i:2, last:6); x := x / 2 end;

begin
  writeln(midpt(square, 0, 4, 2):6:1, coarse(twice, 0, 4):6:1, midpt(cube, 0, 4, 2):6:1);
  writeln(power(1):6:1, power(3):6:1, relay(square):6:1, volume(3):6:1);
  writeln(keep(square):6:1, later(7):6:1);
  for i := 1 to 3 do a[i] := i;
  each(a, 3, large, halve);
  writeln(a[1]:6:1, a[2]:6:1, a[3]:6:1)
end.
