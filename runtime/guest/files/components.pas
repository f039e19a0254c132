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

procedure advance(var f: file_variable);
begin
  f.at_end := 0;
  f.at_mark := false;
  if f.is_segmented then advance_in_segments(f)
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

procedure put_component(var f: file_variable);
var
  start, length: integer;
begin
  start := f.cursor;
  length := f.description^.component_length;
  if f.is_segmented then put_with_tag(f, component_tag)
  else if start + length > f.write_limit then put_bytes(f, address(f.buffer), length)
  else
  begin
    f.cursor := start + length;
    if length = 4 then words[start] := f.buffer else move(address(f.buffer), start, length)
  end
end;
