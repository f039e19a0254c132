(* p8000: flags --summary *)
(* p8000: stdout Pascal execution summary *)
(* p8000: stdout Heap            8000 bytes (001F40) *)
program usage(output);
type block = array [1..100] of integer;
var p, start: ^block; i: integer;
begin
  mark(start);
  for i := 1 to 20 do new(p);
  release(start)
end.
