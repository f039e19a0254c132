(* An error under two callbacks: the traceback has every routine. *)
(* p8000: with numerics.f *)
(* p8000: flags -O0 *)
(* p8000: status 8 *)
program traceback(output);
function coarse(function f(x: real): real; a, b: real): real; fortran;
function ends(function f(x: real): real; a, b: real): real; fortran;

function root(y: real): real;
begin root := sqrt(y - 1) end;

function slice(x: real): real;
begin slice := ends(root, x - 1, x) end;

begin
  writeln(coarse(slice, 0, 4))
end.
