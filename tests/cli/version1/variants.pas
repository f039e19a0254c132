(* Shows a file of variant records. If it is empty, it is filled instead. *)
program variants(output, f);
var f: file of record case boolean of false: (n: integer); true: (x: real) end;
begin
  reset(f);
  if eof(f) then begin rewrite(f); f^.n := 42; put(f); f^.x := 2.5; put(f) end
  else begin write(f^.n:3); get(f); writeln(f^.x:4:1) end
end.
