(* The traceback goes from the library through two FORTRAN routines into Pascal. *)
(* p8000: with traceback.f *)
(* p8000: status 8 *)
(* p8000: stderr traceback.f:7: run-time error in ROOT: DSQRT of a negative number: -4.0000000000 *)
(* p8000: stdout In the library routine DSQRT *)
(* p8000: stdout Called from ROOT, line 7 of *)
(* p8000: stdout Called from SOLVE, line 3 of *)
(* p8000: stdout Called from TRACE, line 14 of *)
program trace(output);

procedure solve(x: real); fortran;

begin
  solve(-4.0)
end.
