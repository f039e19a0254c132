(* The constants of a result type serve the callers, unless their names are taken there. *)
(* p8000: dialect pascal8000 aaec1978 *)
program grades(output);
var mark1: (poor, good);

function grade(points: integer): (poor, good);
begin
  if points > 5 then grade := good else grade := poor
end;

function sign(n: integer): (minus, zero, plus);
begin
  if n < 0 then sign := minus else if n = 0 then sign := zero else sign := plus
end;

function side(n: integer): (minus, zero, plus);
begin
  side := sign(-n)
end;

begin
  mark1 := grade(9);
  writeln(ord(mark1):2, side(3) = minus:5)
end.
