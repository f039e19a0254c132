(* p8000: with library.f *)
(* p8000: status 12 *)
(* p8000: stderr takes 2 arguments, but is given 1 *)
(* p8000: stderr `procedure test(l: boolean; var k: integer); fortran;` *)
program few(output);
procedure test(l: boolean); fortran;
begin test(true) end.
