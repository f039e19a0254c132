{ The life of file variables. All that exist are on one list, so that a goto, release or an
  error can close them. }
program filevars;

{$I anchor.inc}
{$I files.inc}
{$I dialects.inc}
{$I system.inc}
{$I datasets.inc}
{$I local.inc}

procedure declare_file(var f: file_variable; description: description_pointer);
begin
  fill(address(f), address(f.buffer) - address(f), 0);
  f.description := description;
  f.at_end := ord(not (dialect in neutral_files));
  f.is_text := bitand(description^.kind, text_kind) <> 0;
  f.is_external := bitand(description^.kind, external_kind) <> 0;
  f.is_segmented := bitand(description^.kind, segmented_kind) <> 0;
  fill(address(f.buffer), description^.component_length, undefined_byte);
  f.older := newest_file;
  { A pointer to the variable may have had a key. }
  newest_file := file_pointer(bitand(address(f), address_bits));
  if f.older <> nil then f.older^.newer := newest_file
end;

{ An interactive file starts at the end of a line that is not there. }
procedure start_reading(var f: file_variable; kind: integer);
begin
  f.mode := reading;
  f.lines_read := 0;
  f.ending := goes_on;
  if f.is_text and (bitand(kind, interactive_kind) <> 0) then
  begin
    f.lines_read := -1;
    f.ending := ends_line
  end
end;

procedure stop_using(var f: file_variable);
var
  ds: data_set_pointer;
begin
  ds := data_set_pointer(f.its_data_set);
  if f.line_is_open and f.is_text and ((ds = nil) or not ds^.is_broken) then
    put_ending(f, ends_line);
  if ds <> nil then close_data_set(f)
  else if f.page_at <> 0 then set_aside(f);
  close_window(f);
  f.mode := unopened;
  f.at_end := 1;
  f.segments_passed := 0;
  f.line_is_open := false;
  f.page_is_due := false;
  f.buffer_is_held := false;
  f.segment_is_open := false;
  f.at_mark := false
end;

procedure close_data_sets;
var
  f: file_pointer;
begin
  f := newest_file;
  while f <> nil do
  begin
    if f^.its_data_set <> 0 then stop_using(f^);
    f := f^.older
  end
end;
