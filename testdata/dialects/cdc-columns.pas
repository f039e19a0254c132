(* p8000: dialect cdc *)
(* p8000: stdout WIDE AGAIN *)
program columns(output);
(*$U20*)
var i: integer;     not read
(*$U=*)
begin i := 1; writeln('wide again') end.
