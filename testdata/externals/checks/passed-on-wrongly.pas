(* p8000: with library.f *)
(* p8000: status 12 *)
(* p8000: stderr reaches `REAL*8 X` of DOUBLE: it has 4 bytes, not 8 *)
program passed(output);
var x: shortreal;
procedure relay(var x: shortreal); fortran;
begin x := 2.5; relay(x); writeln(x:5:1) end.
