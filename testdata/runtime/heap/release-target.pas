(* release keeps the variable of a pointer from new, and nothing after a mark. *)
(* p8000: dialect pascal8000 aaec1978 *)
program keep(output);
type
  node = record case big: boolean of false: (n: integer); true: (all: array [1..99] of real) end;
var start, root, work, again: @integer; small, next, later: @node;
begin
  mark(start); new(root); root@ := 111; new(work); work@ := 222;
  release(root); new(again); again@ := 333;
  writeln(root@:4, again = work:6);
  new(small, false); small@.n := 444; new(next, false);
  release(small); new(later, false); later@.n := 555;
  writeln(small@.n:4, later = next:6);
  release(start); release(start); new(again);
  writeln(again = root:10)
end.
