{ p8000: dialect pascal-r }
program types(output, absent); { p8000: error 172 }
type row = record k, value: integer end;
     link = ^row;
     rows = relation <k> of row;
     a = relation <valeu> of row; { p8000: error 411 }
{ p8000: stderr did you mean `value`? }
     b = relation <k, value, k> of row; { p8000: error 411 }
     c = relation <k> of integer; { p8000: error 412 }
     d = relation <k> of record k: integer; p: link end; { p8000: error 412 }
     e = relation <k> of record k: integer; s: set of char end; { p8000: error 412 }
     f = relation <k> of record k: integer; r: rows end; { p8000: error 412 }
     g = relation <k> of record case k: boolean of true: (n: integer) end; { p8000: error 412 }
     h = relation <k> of record k: array [1..2] of char end; { p8000: error 412 }
     i = database r: rows; n: integer end; { p8000: error 413 }
     j = database end; { p8000: error 413 }
     l = file of rows; { p8000: error 108 }
     m = relation <k> of unknown; { p8000: error 104 }
function whole: rows; { p8000: error 120 }
begin end;
begin
end.
