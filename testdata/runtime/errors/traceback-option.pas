(* N+ does not cancel P+. *)
(* p8000: status 8 *)
(* p8000: stdout BALANCE  = 4711 *)
(*$N+*)
program trace(output);
var balance: integer;
begin
  balance := 4711; halt
end.
