(* Option V finds a packed field on the heap. *)
(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr an undefined value is used *)
(*$V+*)
program lacking(output);
type flags = packed record a, b: boolean end;
var p: ^flags;
begin
  new(p); p^.a := true; writeln(p^.a, p^.b)
end.
