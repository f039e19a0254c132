(* What the default dialect accepts beyond the manual. *)
program additions(output);
const table = (# 'iron    ', 7, 'lead    ', 11.25 #):
        array [1..2] of record name: alfa; weight: real end;
      grid = (# 1, 2, 3, 4, 5, 6 #): packed array [1..2, 1..3] of 0..9;
type pair = record name: alfa; weight: real end;
var p, q: @pair; i, otherwise: integer;

procedure twice(procedure change(var n: integer); var n: integer);
begin change(n); change(n) end;

procedure triple(var n: integer);
begin n := 3 * n end;

begin
  for i := 1 to 2 do with table[i] do writeln(name, weight:6:2, grid[i, 3]:2);
  otherwise := 2; twice(triple, otherwise); writeln(otherwise:3);
  for i := 1 to 3 do
    case i of
      1: write('one');
      2:
      otherwise write(' and'); writeln(' more')
    end;
  for i := 1 to 1000000 do begin new(p); new(q); q@ := table[2]; dispose(p); dispose(q) end;
  writeln('storage is used again')
end.
