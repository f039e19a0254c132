(* The common functions have no stack until they fail. *)
(* p8000: status 8 *)
(* p8000: stderr DSQRT of a negative number: -4.000000000000000E+00 *)
(* p8000: stdout Called from REFUSED, line 8 *)
program refused(output);
function dsqrt(x: real): real; fortran;
begin
  writeln(dsqrt(-4):6:3)
end.
