(* p8000: dialect iso7185 *)
(* p8000: status 8 *)
(* p8000: stdout before *)
(* p8000: stderr variant *)
program variant(output);
var r: record case boolean of true: (i: integer); false: (c: char) end;
begin r.i := 1; r.c := 'x'; writeln('before', r.c); writeln(r.i) end.
