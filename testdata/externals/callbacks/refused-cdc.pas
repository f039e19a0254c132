(* p8000: dialect cdc *)
program refused(output);
type row = array [1..3] of integer;
function ends(function f(x: real): real; a, b: real): real; fortran;
function cube(x: real): real; fortran;
procedure show(r: row); fortran; (* p8000: warning 396 *)
function apply(function f(x: real): real): real;
begin apply := f(1) end;
function square(x: real): real;
begin square := x * x end;
begin
  writeln(ends(square, 0, 1)); (* p8000: error 173 *)
  writeln(apply(cube)) (* p8000: error 174 *)
end.
