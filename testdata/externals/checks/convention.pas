(* p8000: with library.f *)
(* p8000: status 12 *)
(* p8000: stderr calls DOUBLE by the Pascal convention *)
(* p8000: stderr agrees is `procedure double(var x: real); fortran;` *)
program convention(output);
var x: real;
procedure double(var x: real); extern;
begin x := 1; double(x) end.
