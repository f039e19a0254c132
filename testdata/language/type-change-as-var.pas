(* A variable whose type is changed is still a variable. *)
(* p8000: dialect pascal8000 aaec1978 *)
program retype(output);
type halves = array [1..2] of integer;
var letter: char; x: real; p: @real;

procedure step(var n: integer);
begin
  n := n + 1
end;

procedure scale(var h: halves);
begin
  h[1] := h[1] + 16777216
end;

begin
  letter := 'A'; step(integer(letter));
  x := 1; scale(halves(x));
  new(p); p@ := 2; scale(halves(p@));
  writeln(letter, x:5:1, p@:5:1)
end.
