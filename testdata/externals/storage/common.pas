(* p8000: with model.f *)
program shared(output);
type block = record x: real; rate: array [1..2] of shortreal; n: integer; done: boolean end;
var before: integer; state: block; common;
  after: integer;
procedure step; fortran;
procedure report;
  var state: block; common;
begin with state do writeln(n:2, x:6:1, rate[2]:6:1) end;
begin
  before := 1; after := 2;
  state.x := 1;
  repeat step; report until state.done;
  writeln(before:2, after:2)
end.
