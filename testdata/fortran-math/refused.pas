(* p8000: status 8 *)
(* p8000: stderr refused.pas:9: run-time error *)
(* p8000: stderr DARSIN of a number beyond 1: 1.500000000000000E+00 *)
(* p8000: stdout Called from REFUSED, line 9 *)
program refused(output);
function darsin(x: real): real; fortran;
begin
  writeln(darsin(1):6:3);
  writeln(darsin(1.5):6:3)
end.
