(* Shows two record files. If they are empty, it fills them and halts. *)
program records(output, codes, bytes);
var codes: file of packed array [1..3] of char; bytes: packed file of 0..255;
begin
  reset(codes);
  if eof(codes) then
  begin
    rewrite(codes); write(codes, 'ABC', 'DEF');
    rewrite(bytes); write(bytes, 0, 7, 255); halt
  end;
  while not eof(codes) do begin write(' ', codes@); get(codes) end;
  reset(bytes);
  while not eof(bytes) do begin write(' ', bytes@:1); get(bytes) end;
  writeln
end.
