{ p8000: dialect pascal-r }
{ p8000: with module-squares.pas }
{ Relations are shared with, and passed to, a routine that is compiled by itself. }
program main(output);
type pairs = relation <n> of record n, square: integer end;
var known: pairs;
procedure squares(wanted: pairs; var result: pairs); extern;
procedure show;
  var found: pairs;
begin
  squares([<2, 0>, <3, 0>], found);
  for each x in found: true do writeln(x.n, x.square, size(known))
end;
begin
  known := [<1, 1>];
  show
end.
