{ Moves a file's window from piece to piece, whatever holds the file. }
program window;

{$I anchor.inc}
{$I files.inc}
{$I system.inc}
{$I datasets.inc}
{$I local.inc}

procedure extend_file(var f: file_variable); weak 'P@APPEND';

procedure refuse_reading(var f: file_variable);
begin
  if f.mode <> reading then fail('the file %f is read without a reset', address(f), 0)
  else if f.at_mark or (f.ending = ends_segment) then
    fail('reading past the end of a segment of the file %f', address(f), 0)
  else fail('reading past the end of the file %f', address(f), 0)
end;

{ The last segment of a text ends with a mark, whether or not one was written. }
procedure track_segment(var f: file_variable);
begin
  if (f.ending = ends_file) and f.segment_is_open then f.ending := ends_segment;
  f.segment_is_open := f.ending in [goes_on, ends_line]
end;

procedure look(var f: file_variable);
begin
  if f.mode <> reading then refuse_reading(f);
  while (f.cursor >= f.piece_end) and (f.ending = goes_on) do
  begin
    if f.is_external then read_record(f) else read_local_piece(f);
    if f.is_segmented and f.is_text then track_segment(f)
  end;
  if not f.buffer_is_held then f.read_limit := f.piece_end
end;

{ Goes on to write a file that has been read to its end, or fails. }
procedure start_appending(var f: file_variable);
var
  may_append: boolean;
  segments: integer;
begin
  may_append := (f.mode = reading) and (bitand(f.description^.kind, appending_kind) <> 0);
  if not may_append then fail('the file %f is written without a rewrite', address(f), 0);
  if f.is_text then look(f);
  if (f.is_text and (f.ending <> ends_file)) or (not f.is_text and (f.at_end = 0)) then
    fail('the file %f is written before it has been read to its end', address(f), 0);
  segments := f.segments_passed;
  extend_file(f);
  f.segments_passed := segments
end;

procedure make_room(var f: file_variable);
begin
  if f.mode <> writing then start_appending(f);
  if f.is_external then begin_record(f) else begin_local_piece(f)
end;

procedure put_bytes(var f: file_variable; from, length: integer);
var
  part: integer;
begin
  while length > 0 do
  begin
    if f.cursor >= f.write_limit then make_room(f);
    part := least(length, f.write_limit - f.cursor);
    move(from, f.cursor, part);
    f.cursor := f.cursor + part;
    from := from + part;
    length := length - part
  end
end;

procedure put_ending(var f: file_variable; ending: piece_ending);
begin
  if f.write_limit = 0 then make_room(f);
  if f.is_external then end_record(f, ending) else end_local_piece(f, ending)
end;
