(* These originals had room for the product, so it must not wrap. *)
(* p8000: dialect cdc pascal-s pascal-r *)
(* p8000: flags --option T- *)
(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr integer overflow *)
program seconds(output);
var years: integer;
begin
  years := 200; writeln(years * 31536000)
end.
