(* An error in included statements names their file and line. *)
(* p8000: dialect cdc *)
(* p8000: status 8 *)
(* p8000: stderr included.inc:3: run-time error in STORE *)
(* p8000: stdout Called from OUTER, line 19 of included.pas *)
(* p8000: stdout N        = 4 *)
program outer(output);
var a: array [1..3] of integer;

procedure store(n: integer);
  var i: integer;
begin
  writeln(' start');
(*$I'included.inc'*)
  writeln(' end')
end;

begin
  store(4)
end.
