(* A host file's lines are not cut, even in the middle of a number that crosses a segment. *)
(* p8000: dd WIDE=wide *)
program longlines(wide, output);
var wide: text; i, n, wrong: integer;
begin
  rewrite(wide);
  for i := 1 to 10000 do write(wide, 1000000 + i:9);
  writeln(wide); writeln(wide);
  reset(wide); wrong := 0;
  for i := 1 to 10000 do begin read(wide, n); wrong := wrong + ord(n <> 1000000 + i) end;
  write(wrong:1, eoln(wide):5);
  readln(wide); write(eoln(wide):5, eof(wide):6);
  readln(wide); writeln(eof(wide):5)
end.
