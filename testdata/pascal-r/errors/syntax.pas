{ p8000: dialect pascal-r }
program syntax(output);
type row = record k, v: integer end;
     a = relation of row; { p8000: error 411 }
     b = relation <k of row; { p8000: error 410 }
var r: relation <k> of row;
    each: integer; { p8000: error 2 }
    ok: boolean;
begin
  r := [<1, 2]; { p8000: error 410 }
  r := [each x in r]; { p8000: error 5 }
{ p8000: stderr `: true` selects all elements }
  for each x in r do writeln(x.k); { p8000: error 5 }
  ok := some x in r x.k = 1; { p8000: error 9 }
  ok := all x r (true); { p8000: error 60 }
  r := [<x.k, y.k> of each x in r, y in r: true]; { p8000: error 6 }
  r :* r { p8000: error 51 }
end.
