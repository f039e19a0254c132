(* p8000: dialect pascal8000 aaec1978 *)
program concord(input, output);
type refs = @ref; ref = record line: integer; next: refs end;
     tree = @node;
     node = record word: alfa; first, last: refs; left, right: tree end;
var root: tree; word: alfa; line, length, shown: integer; c: char;

function letter(c: char): boolean;
begin
  case c of
    'a'..'i', 'j'..'r', 's'..'z', 'A'..'I', 'J'..'R', 'S'..'Z': letter := true;
    else: letter := false
  end
end;

procedure note(var t: tree);
  var r: refs;
begin
  if t = nil then
    begin
      new(t); new(r); r@.line := line; r@.next := nil;
      t@.word := word;
      with t@ do begin first := r; last := r; left := nil; right := nil end
    end
  else if word < t@.word then note(t@.left)
  else if word > t@.word then note(t@.right)
  else
    begin new(r); r@.line := line; r@.next := nil; t@.last@.next := r; t@.last := r end
end;

procedure print(t: tree);
  var r: refs;
begin
  if t <> nil then
    with t@ do
      begin
        print(left); write(word:9); r := first;
        while r <> nil do begin write(r@.line:2); r := r@.next end;
        writeln; shown := shown + 1; print(right)
      end
end;

begin
  root := nil; line := 1; shown := 0;
  while not eof do
    if eoln then begin readln; line := line + 1 end
    else if not letter(input@) then get(input)
    else
      begin
        word := '        '; length := 0;
        while letter(input@) do
          begin
            read(c); length := length + 1;
            if c >= 'A' then c := chr(ord(c) - ord('A') + ord('a'));
            if length <= 8 then word[length] := c
          end;
        note(root)
      end;
  print(root);
  writeln(shown:3, ' words in', line - 1:2, ' lines')
end.
