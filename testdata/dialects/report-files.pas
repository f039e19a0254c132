(* p8000: dialect pascal1970 *)
var words: file of char; numbers, empty: file of integer;

procedure add(c: char);
begin words↑ := c; put(words) end;

procedure show;
begin
  reset(words); get(words);
  while ¬eof(words) do begin write(words↑); get(words) end;
  write(eol)
end;

begin
  add('O'); add('A'); add('K'); show;
  { At its end the file is neutral, and put appends. No eol has been added. }
  add('S'); show;
  reset(words); add('X'); show;
  numbers↑ := 11; put(numbers);
  reset(numbers); repeat get(numbers) until eof(numbers);
  get(numbers);
  numbers↑ := 22; put(numbers);
  reset(numbers); get(numbers); write(numbers↑); get(numbers); write(numbers↑, eol);
  write(eof(empty)); get(empty); write(eof(empty), eol)
end.
