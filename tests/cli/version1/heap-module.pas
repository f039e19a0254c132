(*$E+*)
program module;
type
  link = @node;
  node = record case big: boolean of false: (n: integer); true: (all: array [1..99] of real) end;

(* Fills a node and disposes of it, releases to a mark of the caller's, and sets one. *)
procedure tidy(p, given: link; var own: link);
  var i: integer;
begin
  for i := 1 to 99 do p@.all[i] := i;
  dispose(p); release(given); mark(own)
end;
