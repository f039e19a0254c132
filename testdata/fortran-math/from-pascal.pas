(* FORTRAN's functions as external routines. One for REAL*4 sees the left half of a real. *)
program frompascal(output);
type
  complex = record re, im: real end;
var
  z: complex;
  state: integer;

function dtan(x: real): real; fortran;
function dasin(x: real): real; fortran;
function datan2(y, x: real): real; fortran;
function dlog10(x: real): real; fortran;
function derf(x: real): real; fortran;
function dgamma(x: real): real; fortran;
function dsqrt(x: real): real; fortran;
function gamma(x: real): real; fortran;
function alog(x: real): real; fortran;
function cdabs(var z: complex): real; fortran;
function max0(a, b, c: integer): integer; fortran;
procedure slite(light: integer); fortran;
procedure slitet(light: integer; var state: integer); fortran;

procedure show(light: integer);
begin
  slitet(light, state);
  write(state:2)
end;

begin
  writeln(dtan(1):18:14, dasin(0.5):18:14, datan2(-1, -1):18:14);
  writeln(dlog10(2):18:14, derf(0.5):18:14, dgamma(0.5):18:14, dsqrt(2):18:14);
  writeln(gamma(6):18:14, alog(1):18:14);
  z.re := 5;
  z.im := -12;
  writeln(cdabs(z):18:14, max0(3, 9, -20):4);
  slite(2);
  slite(4);
  show(1);
  show(2);
  show(2);
  slite(0);
  show(4);
  writeln
end.
