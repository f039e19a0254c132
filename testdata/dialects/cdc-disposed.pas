(* p8000: dialect cdc *)
(* p8000: status 8 *)
(* p8000: stdout its variable was disposed of *)
program disposed(output);
var p, q: ^integer;
begin new(p); q := p; dispose(p); writeln(q^) end.
