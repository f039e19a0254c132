(* p8000: with library.f *)
(* p8000: dialect cdc *)
(* p8000: status 12 *)
(* p8000: stderr a LOGICAL is 1 or 0 on this machine *)
program cyber(output);
var k: integer;
procedure test(l: integer; var k: integer); fortran;
begin k := 0; test(1, k); writeln(k) end.
