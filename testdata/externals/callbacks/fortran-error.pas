(* p8000: with numerics.f *)
(* p8000: status 8 *)
(* p8000: stderr numerics.f:29: run-time error in RECIP *)
(* p8000: stdout Called from SLICE, line 13 *)
(* p8000: stdout Called from MIDPT, line 7 *)
(* p8000: stdout Called from COARSE, line 14 *)
(* p8000: stdout Called from FAILING, line 16 *)
program failing(output);
function coarse(function f(x: real): real; a, b: real): real; fortran;
function recip(x: real): real; fortran;

function slice(x: real): real;
begin slice := recip(x - 3) end;

begin
  writeln(coarse(slice, 0, 4))
end.
