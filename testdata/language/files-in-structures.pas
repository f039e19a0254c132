(* Files in arrays, records and dynamic variables; the file of a `write` is selected once. *)
program holders(output);
type holder = record n: integer; f: file of real end;
var texts: array [1..3] of text; p: @holder; i, n: integer; x: real;

function next: integer;
begin n := n + 1; next := n end;

begin
  for i := 1 to 3 do rewrite(texts[i]);
  n := 0;
  for i := 1 to 3 do writeln(texts[next], i, 10 * i);
  for i := 3 downto 1 do begin reset(texts[i]); read(texts[i], n, x); writeln(n:2, x:6:1) end;
  new(p); rewrite(p@.f); write(p@.f, 1, 2.5); reset(p@.f);
  with p@ do while not eof(f) do begin writeln(f@:4:1); get(f) end;
  dispose(p)
end.
