(* Option V lets a record be copied whatever it holds, and a packed character have any code. *)
(*$V+*)
program allowed(output);
var a, b: record known, unknown: integer end; s: packed array [1..2] of char;
begin
  a.known := 1; b := a; s[1] := chr(127);
  writeln(b.known:2, ord(s[1]):4);
  (*$T-*)
  writeln(b.unknown)
end.
