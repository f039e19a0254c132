(* Each `page` begins a line, though nothing may follow it. *)
(* p8000: dialect iso7185 *)
program pages(output);
var f: text; lines: integer;
begin
  rewrite(f); page(f); page(f); reset(f);
  lines := 0;
  while not eof(f) do begin readln(f); lines := lines + 1 end;
  write(lines:1); page(output); page(output); writeln('x')
end.
