{ Reads characters, strings and lines. A line is fetched only when the program looks at it. }
program readtext;

{$I anchor.inc}
{$I files.inc}
{$I dialects.inc}
{$I system.inc}
{$I text.inc}

function at_end_of_line(var f: file_variable): boolean; extern 'P@EOLN';
function buffer_value(var f: file_variable): integer; extern 'P@PEEK';
procedure hold_buffer(var f: file_variable); extern 'P@BUF';
procedure read_line(var f: file_variable); extern 'P@RDLN';
procedure read_string(var f: file_variable; into, length, width: integer); extern 'P@RDS';

function at_end_of_file(var f: file_variable): boolean;
begin
  if (f.mode = reading) and f.is_text then
  begin
    look(f);
    at_end_of_file := f.ending = ends_file
  end
  else
  begin
    if (f.mode = unopened) and (dialect in strict_files) then
      fail('the file %f is tested before any reset or rewrite', address(f), 0);
    at_end_of_file := f.at_end <> 0
  end
end;

function at_end_of_line(var f: file_variable): boolean;
begin
  if (f.mode = reading) and (f.ending = ends_line) then
    at_end_of_line := f.cursor >= f.piece_end
  else if at_end_of_file(f) then
  begin
    if dialect in strict_files then fail('eoln at the end of the file %f', address(f), 0);
    at_end_of_line := true
  end
  else at_end_of_line := f.cursor >= f.piece_end
end;

{ The current character of a file that has been looked at. }
function current(var f: file_variable): integer;
begin
  if f.buffer_is_held then current := f.buffer
  else if f.cursor < f.piece_end then current := bytes[f.cursor]
  else if (f.ending = ends_file) and (dialect in strict_files) then current := undefined_word
  else if dialect in has_eol then current := 0
  else current := blank_code
end;

function buffer_value(var f: file_variable): integer;
var
  code: integer;
begin
  code := f.buffer;
  if f.mode = reading then
  begin
    look(f);
    code := current(f)
  end;
  if code = undefined_word then
  begin
    if dialect in strict_files then
      fail('the buffer variable of the file %f is undefined', address(f), 0);
    code := blank_code
  end;
  buffer_value := code
end;

procedure hold_buffer(var f: file_variable);
begin
  if f.mode = reading then
  begin
    look(f);
    f.buffer := current(f);
    f.buffer_is_held := true;
    f.read_limit := 0
  end
end;

{ For reading characters or lines where there are no more. }
procedure refuse_text(var f: file_variable);
begin
  if not (dialect in blanks_after_end) then refuse_reading(f)
end;

function read_char(var f: file_variable): integer;
begin
  look(f);
  read_char := current(f);
  f.buffer_is_held := false;
  if f.cursor < f.piece_end then f.cursor := f.cursor + 1
  else if f.ending = ends_line then pass_line_end(f)
  else refuse_text(f)
end;

procedure read_line(var f: file_variable);
begin
  if f.mode <> reading then refuse_reading(f);
  f.buffer_is_held := false;
  f.cursor := f.piece_end;
  while f.ending = goes_on do
  begin
    look(f);
    f.cursor := f.piece_end
  end;
  if f.ending = ends_line then pass_line_end(f) else refuse_text(f)
end;

{ Blanks fill the string, also beyond the width. }
procedure read_string(var f: file_variable; into, length, width: integer);
var
  part, limit: integer;
begin
  limit := into + length;
  f.buffer_is_held := false;
  look(f);
  if f.ending > ends_line then refuse_text(f);
  length := greatest(0, least(length, width));
  while (length > 0) and (f.cursor < f.piece_end) do
  begin
    part := least(length, f.piece_end - f.cursor);
    move(f.cursor, into, part);
    f.cursor := f.cursor + part;
    into := into + part;
    length := length - part;
    if length > 0 then look(f)
  end;
  if into < limit then fill(into, limit - into, blank_code)
end;
