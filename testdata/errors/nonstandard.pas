(*$S+*)
program flagged(output);
var i: integer; s: set of 0..9;
begin
  i := 2 ** 3;                              (* p8000: warning 291 *)
  s := [i];
  forall i in s do writeln(i:1);            (* p8000: warning 291 *)
  i := card(s);                             (* p8000: warning 291 *)
  (*$S-*) i := 2 ** 3
end.
