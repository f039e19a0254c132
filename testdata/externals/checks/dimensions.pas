(* p8000: with library.f *)
(* p8000: stderr Pascal's last dimension is 2, but FORTRAN's first is 3 *)
(* p8000: stderr var m: array [1..2, 1..3] of integer *)
program dimensions(output);
type grid = array [1..3, 1..2] of integer;
var m: grid; k: integer;
procedure corner(var m: grid; var k: integer); fortran;
begin m[1, 2] := 5; corner(m, k) end.
