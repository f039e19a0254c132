(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr dispose of a variable for the second time *)
program failing(input, output);
var p, q: ^real;
begin
  new(p); q := p;
  dispose(p); dispose(q)
end.
