(* p8000: with library.f *)
(* p8000: status 12 *)
(* p8000: stderr reaches `EXTERNAL F` of APPLY: when it is called *)
(* p8000: stderr `procedure driver(function f(var y: shortreal): shortreal; var y: shortreal); fortran;` *)
program callback(output);
var y: shortreal;
procedure driver(function f(x: real): real; var y: shortreal); fortran;
function square(x: real): real;
begin square := x * x end;
begin y := 3; driver(square, y); writeln(y) end.
