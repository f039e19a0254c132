{ The segmented files of CDC Pascal. A move backward reads the file again from its start. }
program segments;

{$I anchor.inc}
{$I files.inc}
{$I system.inc}
{$I text.inc}

procedure put_mark(var f: file_variable); extern 'P@PUTMRK';

function at_end_of_segment(var f: file_variable): boolean; extern 'P@EOS';
procedure put_segment(var f: file_variable); extern 'P@PUTSEG';
procedure next_segment(var f: file_variable); extern 'P@NXTSEG';
procedure get_segment(var f: file_variable; distance: integer); extern 'P@GETSEG';
procedure rewrite_segment(var f: file_variable; distance: integer); extern 'P@REWSEG';

function at_end_of_segment(var f: file_variable): boolean;
begin
  at_end_of_segment := at_end_of_file(f) or f.at_mark or (f.ending = ends_segment)
end;

procedure put_segment(var f: file_variable);
begin
  if f.is_text then
  begin
    if f.line_is_open then put_ending(f, ends_line);
    put_ending(f, ends_segment)
  end
  else put_mark(f);
  f.segments_passed := f.segments_passed + 1
end;

{ Moves one component from f, to the copy unless that is nil. }
procedure pass_component(var f: file_variable; copy: file_pointer);
var
  is_line_end: boolean;
  code: integer;
begin
  if f.is_text then
  begin
    is_line_end := f.cursor >= f.piece_end;
    code := read_char(f);
    if copy <> nil then
      if is_line_end then put_ending(copy^, ends_line) else emit(copy^, code)
  end
  else
  begin
    if copy <> nil then
    begin
      move(address(f.buffer), address(copy^.buffer), f.description^.component_length);
      put_component(copy^)
    end;
    get_component(f)
  end
end;

{ Reads on to the start of the segment with this number, or to the end of the file. }
procedure pass_segments(var f: file_variable; wanted: integer; copy: file_pointer);
begin
  while (f.segments_passed < wanted) and not at_end_of_file(f) do
  begin
    while not at_end_of_segment(f) do pass_component(f, copy);
    if copy <> nil then put_segment(copy^);
    f.segments_passed := f.segments_passed + 1;
    if f.is_text then f.ending := goes_on else advance(f)
  end
end;

procedure next_segment(var f: file_variable);
begin
  if at_end_of_file(f) then refuse_reading(f);
  pass_segments(f, f.segments_passed + 1, nil)
end;

function segment_at(var f: file_variable; distance: integer): integer;
begin
  segment_at := f.segments_passed + least(distance, maxint - f.segments_passed)
end;

procedure get_segment(var f: file_variable; distance: integer);
var
  wanted: integer;
begin
  wanted := segment_at(f, distance);
  if (distance <= 0) or (f.mode <> reading) then
  begin
    if address(f) = integer(standard_input) then
      fail('getseg cannot go back in the standard file %f', address(f), 0);
    reset_file(f)
  end;
  pass_segments(f, wanted, nil)
end;

procedure copy_segments(var from, into: file_variable; count: integer);
begin
  reset_file(from);
  rewrite_file(into);
  pass_segments(from, count, file_pointer(address(into)))
end;

{ A data set cannot be cut short, so the segments that stay go through a local file. }
procedure rewrite_segment(var f: file_variable; distance: integer);
var
  kept, length: integer;
  copy: file_pointer;
begin
  kept := segment_at(f, distance);
  if kept <= 0 then rewrite_file(f)
  else
  begin
    length := size(file_variable) + f.description^.component_length;
    copy := file_pointer(get_storage(length));
    if copy = nil then fail('no storage is left to rewrite the file %f', address(f), 0);
    declare_file(copy^, f.description);
    copy^.is_external := false;
    copy_segments(f, copy^, kept);
    copy_segments(copy^, f, kept);
    close_file(copy^);
    free_storage(integer(copy), length)
  end
end;
