{ get and put for files that are not text. The buffer variable is a copy of the component. }
program compon;

{$I anchor.inc}
{$I files.inc}
{$I system.inc}

const
  { In a segmented file one of these bytes comes before each component; a mark has a dummy. }
  component_tag = 0;
  mark_tag = 1;

procedure put_mark(var f: file_variable); extern 'P@PUTMRK';

{ Whether there were any; they may lie in several pieces. }
function got_bytes(var f: file_variable; into, length: integer): boolean;
var
  part: integer;
begin
  look(f);
  got_bytes := f.cursor < f.piece_end;
  if f.cursor < f.piece_end then
    while length > 0 do
    begin
      look(f);
      part := least(length, f.piece_end - f.cursor);
      if part <= 0 then fail('the file %f ends within a component', address(f), 0);
      move(f.cursor, into, part);
      f.cursor := f.cursor + part;
      into := into + part;
      length := length - part
    end
end;

{ The last segment ends with a mark, whether or not one was written. }
procedure advance_in_segments(var f: file_variable);
var
  tag: integer;
begin
  tag := 0;
  if got_bytes(f, address(tag) + 3, 1)
    and got_bytes(f, address(f.buffer), f.description^.component_length) then
    f.at_mark := tag = mark_tag
  else if f.segment_is_open then f.at_mark := true
  else f.at_end := 1;
  f.segment_is_open := (f.at_end = 0) and not f.at_mark
end;

{ The padding of 1978 is never zero, so a word that is below 256 was written as a word. }
procedure advance_by_layout(var f: file_variable);
begin
  look(f);
  if f.cursor >= f.piece_end then f.at_end := 1
  else if f.layout = padded_to_words then
    move(f.cursor, address(f.buffer), f.description^.component_length)
  else if (f.layout = byte_in_word) and (shiftright(words[f.cursor], 8) = 0) then
    f.buffer := words[f.cursor]
  else f.buffer := bytes[f.cursor];
  f.cursor := f.piece_end
end;

procedure advance(var f: file_variable);
begin
  f.at_end := 0;
  f.at_mark := false;
  if f.is_segmented then advance_in_segments(f)
  else if f.layout <> as_stored then advance_by_layout(f)
  else if not got_bytes(f, address(f.buffer), f.description^.component_length) then f.at_end := 1
end;

procedure get_component(var f: file_variable);
var
  start, length: integer;
begin
  start := f.cursor;
  length := f.description^.component_length;
  if (start + length <= f.read_limit) and not f.is_segmented then
  begin
    f.cursor := start + length;
    if length = 4 then f.buffer := words[start] else move(start, address(f.buffer), length)
  end
  else if (f.at_end <> 0) or f.at_mark then refuse_reading(f)
  else advance(f)
end;

procedure put_with_tag(var f: file_variable; tag: integer);
begin
  put_bytes(f, address(tag) + 3, 1);
  put_bytes(f, address(f.buffer), f.description^.component_length)
end;

procedure put_mark(var f: file_variable);
begin
  put_with_tag(f, mark_tag)
end;

procedure put_by_layout(var f: file_variable);
var
  length: integer;
begin
  make_room(f);
  length := 1;
  if f.layout = padded_to_words then
  begin
    length := f.description^.component_length;
    move(address(f.buffer), f.cursor, length)
  end
  else bytes[f.cursor] := f.buffer;
  if f.cursor + length < f.write_limit then
    fill(f.cursor + length, f.write_limit - f.cursor - length, ebcdic_blank);
  f.cursor := f.write_limit
end;

procedure put_component(var f: file_variable);
var
  start, length: integer;
begin
  start := f.cursor;
  length := f.description^.component_length;
  if f.is_segmented then put_with_tag(f, component_tag)
  else if start + length > f.write_limit then
    if f.layout = as_stored then put_bytes(f, address(f.buffer), length) else put_by_layout(f)
  else
  begin
    f.cursor := start + length;
    if length = 4 then words[start] := f.buffer else move(address(f.buffer), start, length)
  end
end;
