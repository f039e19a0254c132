(* Records are laid out as in 1978: reals and sets on a doubleword, padding only between elements. *)
(* p8000: dialect pascal8000 aaec1978 *)
program layout(output);
type words = array [0..9] of integer;
     short = record r: real; i: integer end;
var whole: record a: short; b: integer; c: integer; s: set of 0..63 end;
    row: array [1..2] of short;
    w: words;
begin
  whole.a.i := 1; whole.b := 2; whole.c := 3; whole.s := [31];
  w := words(whole); writeln(w[2]:2, w[3]:2, w[4]:2, w[6]:2);
  row[1].i := 4; row[2].i := 5;
  w := words(row); writeln(w[2]:2, w[6]:2)
end.
