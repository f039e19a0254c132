(* What the 1978 compiler takes although its manual does not promise it. *)
(* p8000: dialect pascal8000 aaec1978 *)
program liberties(output);
label 123456;
const nothing = '';
var
  p, q: @integer;
  loose: array [1..2] of integer;
  tight: packed array [1..2] of integer;
begin
  writeln('<', '', nothing:3, '>');
  writeln('');
  message('');
  writeln(ord('' = nothing):1, ord('' < nothing):1);
  p := nil;
  new(q);
  writeln(ord(p):1, ord(ord(q) > 0):2);
  loose[1] := 5;
  loose[2] := 7;
  tight := loose;
  goto 123456;
  tight[2] := 0;
123456:
  writeln(tight[2]:1)
end.
