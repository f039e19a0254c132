(* A FORTRAN routine as an argument, and the last arguments left out. *)
(* p8000: dialect cdc *)
(* p8000: with numerics.f optional.f *)
program cyber(output);
var n: integer;
function ends(function f(x: real): real; a, b: real): real; fortran;
function cube(x: real): real; fortran;
procedure bump(var n: integer; given: boolean; step: integer); fortran;
begin
  n := 0;
  bump(n, false);
  bump(n, true, 10);
  writeln(ends(cube, 0, 2):6:1, n:4)
end.
