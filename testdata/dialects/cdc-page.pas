(* p8000: dialect cdc *)
program pages(output);
type kind = 1..3; cell = record n: integer; case k: kind of 1: (c: char) end;
var f: text; c: char; x: cell;
value x = cell(7, 2);
begin
  rewrite(f); writeln(f, 'A'); page(f); writeln(f, 'B');
  reset(f);
  while not eof(f) do
  begin
    if eoln(f) then write('/') else write(f^);
    get(f)
  end;
  writeln(x.n:2, x.k:2)
end.
