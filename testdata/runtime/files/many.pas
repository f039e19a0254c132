(* A local file at each of 2000 levels; a goto closes them all, so their pages serve again. *)
program many(output);
label 1;
var tries: integer;

function depth(n: integer): integer;
  var f: file of integer; kept, below: integer;
begin
  rewrite(f); write(f, n);
  if n < 2000 then below := depth(n + 1) else if tries < 2 then goto 1 else below := 0;
  reset(f); read(f, kept);
  depth := below + kept
end;

begin
  tries := 0;
1: tries := tries + 1;
  writeln(depth(1):1)
end.
