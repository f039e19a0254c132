{ Stanford Pascal's eol, eot and skip, and reading a boolean. }
program skipping;

{$I anchor.inc}
{$I files.inc}
{$I system.inc}
{$I datasets.inc}
{$I text.inc}

const
  most_lines_skipped = 60;

procedure read_line(var f: file_variable); extern 'P@RDLN';

function only_blanks_in_line(var f: file_variable): boolean; extern 'P@EOL';
function only_blanks_in_file(var f: file_variable): boolean; extern 'P@EOT';
function read_boolean(var f: file_variable): boolean; extern 'P@RDB';
procedure skip(var f: file_variable; count: integer); extern 'P@SKIPN';

{ Passes blanks, up to another character or the end of the line. }
function only_blanks_in_line(var f: file_variable): boolean;
begin
  f.buffer_is_held := false;
  while (next_char(f) = ' ') and (f.cursor < f.read_limit) do f.cursor := f.cursor + 1;
  only_blanks_in_line := f.cursor >= f.read_limit
end;

{ Passes blanks and line ends. }
function only_blanks_in_file(var f: file_variable): boolean;
begin
  while only_blanks_in_line(f) and (f.ending = ends_line) do pass_line_end(f);
  only_blanks_in_file := f.ending = ends_file
end;

{ Takes one letter, T or F. }
function read_boolean(var f: file_variable): boolean;
var
  c: char;
begin
  if only_blanks_in_file(f) then refuse_reading(f);
  c := next_char(f);
  if not (c in ['T', 't', 'F', 'f']) then
    fail('%l: T or F is expected, not %c', address(f), ord(c));
  f.cursor := f.cursor + 1;
  read_boolean := c in ['T', 't']
end;

{ Moves to the line so many below the last one that has text. On a printer that line gets its
  control character here, and 0 prints over the last. }
procedure skip_output(var f: file_variable; count: integer);
var
  ds: data_set_pointer;
  n: integer;
begin
  if f.line_is_open then write_line(f);
  for n := 2 to least(count, most_lines_skipped) do write_line(f);
  ds := data_set_pointer(f.its_data_set);
  if (ds <> nil) and ds^.has_control and not supplies_control then
    if count = 0 then emit(f, program_code('+')) else emit(f, blank_code)
end;

procedure skip(var f: file_variable; count: integer);
var
  n: integer;
begin
  if count < 0 then { It has no effect. }
  else if not f.is_text then
    for n := 1 to count do
      if f.mode = writing then put_component(f) else get_component(f)
  else if f.mode = writing then skip_output(f, count)
  else if count = 0 then fail('skip cannot go back to the start of a line of %f', address(f), 0)
  else
    while (count > 0) and not at_end_of_file(f) do
    begin
      read_line(f);
      count := count - 1
    end
end;
