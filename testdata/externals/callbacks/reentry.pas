(* MIDPT's variables are static, so it cannot serve both integrals. *)
(* p8000: with numerics.f *)
(* p8000: status 8 *)
(* p8000: stdout Called from REENTRY *)
(* p8000: stdout OUTER has called a FORTRAN routine that was still active *)
program reentry(output);
function midpt(function f(x: real): real; a, b: real; n: integer): real; fortran;
function inner(y: real): real;
begin inner := y end;
function outer(x: real): real;
begin outer := midpt(inner, 0, x, 3) end;
begin writeln(midpt(outer, 0, 1, 5)) end.
