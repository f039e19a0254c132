(* External files of components, small and large. *)
(* p8000: dd SMALL=small *)
(* p8000: dd LARGE=large *)
program components(small, large, output);
type block = array [1..4000] of integer;
var small: file of real; large: file of block; i: integer; x: real;
begin
  rewrite(small); rewrite(large);
  for i := 1 to 3 do begin write(small, i / 4); large^[1] := i; large^[4000] := -i; put(large) end;
  reset(small); reset(large);
  while not eof(small) do
    begin read(small, x); writeln(x:5:2, large^[1]:3, large^[4000]:3); get(large) end;
  writeln(eof(large))
end.
