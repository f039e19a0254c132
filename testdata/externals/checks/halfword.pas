(* p8000: with library.f *)
(* p8000: status 12 *)
(* p8000: stderr Pascal has no INTEGER*2 *)
program halfword(output);
var i: integer;
procedure narrow(var i: integer); fortran;
begin i := 1; narrow(i); writeln(i) end.
