(* p8000: dialect iso7185 *)
(* p8000: status 8 *)
(* p8000: stdout before *)
(* p8000: stderr undefined *)
program undefined(output);
var a: array [1..200] of integer;
begin a[1] := 2139062143; writeln('before', a[1]); writeln(a[200]) end.
