(* p8000: with library.f *)
(* p8000: stdout   5.0 *)
(* RELAY's REAL means nothing, and a heading that is never used is not checked. *)
program passed(output);
var x: real;
procedure relay(var x: real); fortran;
function half(x: integer): integer; fortran;
begin x := 2.5; relay(x); writeln(x:5:1) end.
