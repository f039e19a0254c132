(* p8000: with library.f *)
(* p8000: status 12 *)
(* p8000: stderr the result is REAL, but is taken for real *)
(* p8000: stderr `function half(x: shortreal): shortreal; fortran;` *)
program results(output);
function half(x: real): real; fortran;
begin writeln(half(1)) end.
