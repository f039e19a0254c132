{ reset and rewrite. }
program position;

{$I anchor.inc}
{$I files.inc}
{$I dialects.inc}
{$I system.inc}
{$I datasets.inc}
{$I local.inc}

{ Once it is closed it can be opened again, and once it is named it is like any other. }
function is_standard(var f: file_variable; wanted: file_mode; operation: literal): boolean;
var
  is_input: boolean;
begin
  is_standard := false;
  is_input := address(f) = integer(standard_input);
  if (is_input or (address(f) = integer(standard_output))) and not f.is_named then
  begin
    if (is_input <> (wanted = reading))
      or ((f.mode <> unopened) and (dialect in guards_standard_files)) then
      fail('%t cannot be applied to the standard file %f', integer(operation), address(f));
    is_standard := (f.mode <> unopened)
      and not (is_input and (dialect in rewinds_input) and (f.lines_read > 0))
  end
end;

procedure reset_file(var f: file_variable);
begin
  if not is_standard(f, reading, 'reset') then
  begin
    if (f.mode = unopened) and not f.is_external and (dialect in strict_files) then
      fail('reset of the file %f, which has never been written', address(f), 0);
    stop_using(f);
    start_reading(f, f.description^.kind);
    if f.is_named then reopen_named(f)
    else if f.is_external then open_data_set(f)
    else rewind_local(f);
    if not f.is_text then advance(f)
  end
end;

procedure rewrite_file(var f: file_variable);
begin
  if not is_standard(f, writing, 'rewrite') then
  begin
    stop_using(f);
    f.mode := writing;
    if f.is_named then reopen_named(f)
    else if f.is_external then open_data_set(f)
    else discard_pages(f);
    if f.is_text then f.buffer := undefined_word
  end
end;
