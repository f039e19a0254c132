(* p8000: dialect iso7185 *)
(* p8000: status 8 *)
(* p8000: stdout before *)
(* p8000: stderr disposed *)
program dangling(output);
var p, q: ^integer;
begin new(p); q := p; dispose(p); new(p); p^ := 1; writeln('before'); writeln(q^) end.
