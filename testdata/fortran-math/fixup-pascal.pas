(* p8000: flags --parm 3,FIXUP *)
(* p8000: stdout 2.000 *)
(* p8000: stderr error 261 passed over *)
program fixed(output);
function dsqrt(x: real): real; fortran;
begin
  writeln(dsqrt(-4):6:3)
end.
