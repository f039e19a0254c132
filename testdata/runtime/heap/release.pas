(* Release forgets what was disposed of above the mark, and closes the files there. *)
program releasing(output);
type holder = record log: text end;
var below, start, a, b, c: ^integer; h: ^holder; i: integer;
begin
  new(below); new(a); a^ := 7; mark(start);
  for i := 1 to 50 do
  begin
    new(b); new(h); rewrite(h^.log); writeln(h^.log, i); dispose(b);
    release(start)
  end;
  dispose(below); release(start);
  new(b); new(c); b^ := 8; c^ := 9;
  writeln(a^:2, b^:2, c^:2)
end.
