(* The buffer variable of a text file, as a variable in both directions. *)
(* p8000: dialect pascal8000 iso7185 *)
program buffer(output);
var f: text; c: char;

procedure shift(var c: char);
begin c := succ(c) end;

begin
  rewrite(f); f^ := 'a'; shift(f^); put(f); write(f, 'cd');
  reset(f); write(f^); shift(f^); write(f^); read(f, c); write(c, f^);
  get(f); get(f); writeln('<', f^, '>', eoln(f):5);
  get(f); writeln(eof(f):5)
end.
