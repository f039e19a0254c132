{ p8000: status 12 }
{ p8000: stderr the program compiles with `--dialect pascal-r` }
program other(output);
var r: relation <k> of record k: integer end;
begin
end.
