(* p8000: with numerics.f *)
(* p8000: status 8 *)
(* p8000: stdout Called from TOOLATE *)
(* p8000: stdout the routine SCALED can be called back only during the call that it is passed to *)
program toolate(output);
function keep(function f(x: real): real): real; fortran;
function later(x: real): real; fortran;
procedure install(c: real);
  function scaled(x: real): real;
  begin scaled := c * x end;
begin c := keep(scaled) end;
begin install(2); writeln(later(3)) end.
