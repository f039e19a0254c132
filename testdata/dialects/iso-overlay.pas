(* If checks are turned off anywhere, variants start at one byte and hold nothing hidden. *)
(* p8000: dialect iso7185 *)
program overlay(output, stored);
type
  word = record case boolean of true: (n: integer); false: (b: packed array [1..4] of 0..255) end;
  view = record
    serial: integer;
    case boolean of
      false: (r: real);
      true: (case boolean of false: (c: packed array [1..8] of char); true: (high, low: word))
  end;
  kept = record case boolean of false: (r: real); true: (n: integer) end; (* p8000: warning *)
var a, b: view; stored: file of kept; i: integer;
begin
  a.r := 1 / 3; b.r := 0;
  (*$T-*)
  for i := 1 to 8 do b.c[i] := a.c[i];
  writeln(b.r:17:15, b.high.b[1]:3, b.low.n)
end.
