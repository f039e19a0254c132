(* close and extend, on local files, external ones and the standard ones. *)
(* p8000: dd LOG=unended.txt *)
(* p8000: dd COUNTS=counts *)
program extending(output, log, counts);
type integers = file of integer;
var log, notes: text; counts, many: integers; line: packed array [1..12] of char;

procedure grow(var f: integers);
  var i, n, sum: integer;
begin
  extend(f);
  for i := 1 to 3000 do
  begin
    write(f, i);
    if i mod 700 = 0 then begin reset(f); extend(f) end
  end;
  close(f); close(f); reset(f); sum := 0;
  while not eof(f) do begin read(f, n); sum := sum + n end;
  writeln(sum:1)
end;

procedure add(var f: text);
begin
  extend(f); write(f, 'open'); extend(f); writeln(f, 'last'); reset(f);
  while not eof(f) do begin readln(f, line); write(line, '|') end;
  writeln
end;

begin
  grow(many); grow(counts); add(notes); add(log);
  write('closed'); close(output); rewrite(output); writeln('and open again')
end.
