{ The files of the 1970 report, which has no rewrite. A file starts in a neutral mode, and reset
  returns it there; the first get or put then decides whether it is read or written. Reading to
  the end makes it neutral too, so that get does nothing and put appends. }
program neutral;
{$I anchor.inc}
{$I files.inc}
{$I system.inc}
{$I text.inc}

procedure rewind(var f: file_variable); extern 'P@REWIND';
procedure get_1970(var f: file_variable); extern 'P@GET70';
procedure put_1970(var f: file_variable); extern 'P@PUT70';

{ No eol is added to a local file, which holds just the characters that were put. }
procedure rewind(var f: file_variable);
begin
  if address(f) = integer(standard_input) then
  begin
    if f.lines_read > 0 then
    begin
      stop_using(f);
      start_reading(f, interactive_kind)
    end
  end
  else if address(f) <> integer(standard_output) then
  begin
    if not f.is_external then f.line_is_open := false;
    stop_using(f);
    f.at_end := 0
  end
end;

procedure get_1970(var f: file_variable);
var
  passed: integer;
begin
  if f.mode = unopened then reset_file(f)
  else if (f.mode = writing) or not at_end_of_file(f) then
    if f.is_text then passed := read_char(f) else get_component(f)
end;

procedure put_1970(var f: file_variable);
var
  held: integer;
begin
  if f.mode = unopened then
  begin
    held := f.buffer;
    rewrite_file(f);
    f.buffer := held
  end;
  if f.is_text then write_char(f, f.buffer) else put_component(f)
end;
