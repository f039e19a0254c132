{ The files of the 1970 report, which has no rewrite. A file starts in a neutral mode, and reset
  returns it there; the first get or put then decides whether it is read or written. }
program neutral;
{$I anchor.inc}
{$I files.inc}
{$I system.inc}
{$I text.inc}

procedure rewind(var f: file_variable); extern 'P@REWIND';
procedure get_1970(var f: file_variable); extern 'P@GET70';
procedure put_1970(var f: file_variable); extern 'P@PUT70';

procedure rewind(var f: file_variable);
begin
  if (address(f) <> integer(standard_input)) and (address(f) <> integer(standard_output)) then
  begin
    stop_using(f);
    f.mode := unopened;
    f.at_end := 0
  end
end;

procedure get_1970(var f: file_variable);
var
  passed: integer;
begin
  if f.mode = unopened then reset_file(f)
  else if f.is_text then passed := read_char(f)
  else get_component(f)
end;

procedure put_1970(var f: file_variable);
begin
  if f.mode = unopened then rewrite_file(f);
  if f.is_text then write_char(f, f.buffer) else put_component(f)
end;
