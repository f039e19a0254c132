(* In a file with `@`, `^=` is unequal even after a pointer, and other carets keep their sense. *)
program mixed(output);
var p: ^integer; q: @integer;
begin
  new(p); q := p; p^ := 1;
  writeln(q@:1, ' ', p^= nil, ' ', ^(p^ = 1))
end.
