(* FORTRAN calls a routine of the main program by its name. *)
(* p8000: with evaluate.f *)
program main(output);
var scale: real;
function eval(x: real): real; fortran;
(*$F+*)
function square(x: real): real;
begin square := scale * x * x end;
(*$F-*)
begin
  scale := 2;
  writeln(eval(3):6:1, square(2):6:1)
end.
