{ p8000: dialect pascal-r }
{ p8000: flags --max-instructions 20000000 }
{ Insertions and deletions in every order keep a tree right, and low enough for that limit. }
program balance(output);
const last = 1999;
var r: relation <k> of record k: integer end;
    present: array [0..last] of boolean;
    seed, k, step, wrong: integer;

procedure change(k: integer; inserts: boolean);
begin
  if inserts then r :+ [<k>] else r :- [<k>];
  present[k] := inserts
end;

procedure compare;
  var k, count, previous: integer;
begin
  count := 0; previous := -1;
  for k := 0 to last do count := count + ord(present[k]);
  for each x in r: true do
    begin wrong := wrong + ord((x.k <= previous) or not present[x.k]); previous := x.k end;
  writeln(count - size(r), wrong)
end;

begin
  seed := 1; wrong := 0;
  for k := 0 to last do change(k, true);
  for k := last downto 0 do change(k, odd(k));
  compare;
  for step := 1 to 8000 do
    begin
      seed := (seed * 1103 + 12347) mod 65521;
      change(seed mod (last + 1), seed mod 7 < 1 + step div 2000 mod 2 * 5)
    end;
  compare;
  for k := 0 to last div 2 do begin change(k, false); change(last - k, false) end;
  compare
end.
