(* IBCOM# is started first, and a STOP through it closes our files and sets the status. *)
(* p8000: with fortran-stop.asm *)
(* p8000: status 3 *)
program stopping(output);
procedure stop; fortran;
begin
  write('unfinished');
  stop;
  write(' and not reached')
end.
