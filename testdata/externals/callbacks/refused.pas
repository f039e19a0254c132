program refused(output);
function cube(x: real): real; fortran;
procedure deep(procedure p(procedure q)); fortran; (* p8000: error 380 *)
procedure other(procedure p); pascal; (* p8000: error 380 *)
function apply(function f(x: real): real): real;
begin apply := f(1) end;
begin
  writeln(apply(cube)) (* p8000: error 186 *)
end.
