(* p8000: with library.f *)
(* p8000: status 12 *)
(* p8000: stderr the heading of SCALE in *)
(* p8000: stderr `SUBROUTINE SCALE(REAL A( *)
(* p8000: stderr argument 1, `var a: row`, reaches `REAL A( *)
(* p8000: stderr agrees is `procedure scale(var a: array [1..2] of shortreal; n: integer; factor: shortreal; var work: array [1..2] of shortreal; var info: integer); fortran;` *)
program types(output);
type row = array [1..2] of real;
var a, work: row; info: integer;
procedure scale(var a: row; n: integer; factor: real; var work: row; var info: integer); fortran;
procedure triple(var v: row);
begin scale(v, 2, 3, work, info) end;
begin a[1] := 1; a[2] := 2; triple(a); writeln(info) end.
