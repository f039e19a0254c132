(* An interruption in an assembler routine that has changed all registers. *)
(* p8000: with in-external.asm *)
(* p8000: status 8 *)
(* p8000: stderr in CRASH: integer division by zero *)
(* p8000: stdout In the external routine CRASH *)
(* p8000: stdout Called from RELAY, line 14 *)
(* p8000: stdout Called from OUTSIDE, line 19 *)
program outside(output);

procedure crash; fortran;

procedure relay;
begin
  crash;
  writeln('not reached')
end;

begin
  relay
end.
