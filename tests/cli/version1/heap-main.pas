program main(output);
type
  link = @node;
  node = record case big: boolean of false: (n: integer); true: (all: array [1..99] of real) end;
var first, second, third, start, own, scratch: link;

procedure tidy(p, given: link; var own: link); pascal;

begin
  new(first, false); new(second, false); second@.n := 1; mark(start); new(scratch, false);
  tidy(first, start, own);
  new(third, false); third@.n := 2;
  writeln(second@.n:2, third@.n:2, third = scratch:5);
  release(own)
end.
