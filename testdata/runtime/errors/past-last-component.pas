(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr reading past the end of the file F *)
program failing(input, output);
var f: file of integer; i: integer;
begin
  rewrite(f); write(f, 1); reset(f);
  read(f, i); read(f, i)
end.
