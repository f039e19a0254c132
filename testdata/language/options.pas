(* Checks follow option T from statement to statement. *)
(* p8000: status 8 *)
(* p8000: stdout unchecked 11 *)
(* p8000: stderr 12 *)
program options(output);
var small: 1..10; n: integer;
begin
  n := 11;
  (*$T-*) small := n; writeln('unchecked ', small:1);
  (*$T+*) small := n + 1
end.
