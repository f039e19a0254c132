(* Without `@` in the file, `^` is the not sign only where it cannot be a pointer's arrow. *)
program caret(output);
var p: ^integer; i: integer;
begin
  new(p); p^ := 1; i := 1;
  writeln(p^=1, ' ', i ^= 1, ' ', i + i ^= 1, ' ', (i) ^= 2, ' ', ^(i = 1), ' ', p^ ^= 1)
end.
