(* shortreal holds the first six hexadecimal digits of a real, wherever it is stored. *)
(* p8000: with model.f *)
program shorts(output);
const halves = (# 0.5, 1.5, 2, 0.1 #): array [1..4] of shortreal;
type pair = record n: integer; x: shortreal end; row = array [1..4] of shortreal;
var a: row; p: pair; s: shortreal; r: real; f: file of shortreal; h: ^shortreal; i: integer;
value s := 0.1;
function total(var a: row; n: integer): shortreal; fortran;
function same(x: shortreal): shortreal;
begin same := x end;
procedure double(var x: shortreal);
begin x := 2 * x end;
begin
  r := 0.1;
  a := halves;
  writeln(s:12:9, same(r):12:9, a[4]:12:9, s = a[4]:6, s < r:6, integer(a[1]):12);
  p.n := -1; p.x := 3; double(p.x); double(a[2]);
  writeln(p.n:3, p.x:5:1, a[1]:5:1, a[2]:5:1, a[3]:5:1, total(a, 3):20:15);
  writeln(trunc(p.x):3, round(a[1]):3, -p.x:5:1, abs(p.x):5:1, sqr(p.x):5:1, sqrt(a[2] + 1):5:1, p.x ** 2:5:1);
  rewrite(f);
  for i := 1 to 3 do write(f, i / 4);
  reset(f);
  new(h);
  read(f, r, h^);
  writeln(r:5:2, h^:5:2, f^:5:2)
end.
