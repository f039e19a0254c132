{ Finds a number in a text file, and reads an integer. }
program readint;

{$I anchor.inc}
{$I files.inc}
{$I dialects.inc}
{$I system.inc}
{$I text.inc}
{$I scanning.inc}

const
  tab = 16#05;
  form_feed = 16#0C;
  least_tenth = -214748364;

function seek_number(var f: file_variable): boolean; extern 'P@SEEK';
function read_integer(var f: file_variable): integer; extern 'P@RDI';

function is_before_number(var f: file_variable; may_have_sign: boolean): boolean;
var
  at: integer;
begin
  at := f.cursor + 1;
  if may_have_sign and (at < f.read_limit) and (ebcdic_of(bytes[at]) in ['+', '-']) then
    at := at + 1;
  is_before_number := (at < f.read_limit) and (ebcdic_of(bytes[at]) in ['0'..'9'])
end;

{ Whether the character under the cursor is one. }
function is_separator(var f: file_variable): boolean;
var
  c: char;
begin
  c := ebcdic_of(bytes[f.cursor]);
  if not (dialect in pascal_6000_numbers) then
    is_separator := (c = ' ') or (c = chr(tab)) or (c = chr(form_feed))
  else if (c = '+') or (c = '-') then
    is_separator := not is_before_number(f, false)
      and ((f.cursor + 1 >= f.read_limit) or (ebcdic_of(bytes[f.cursor + 1]) <> '.'))
  else is_separator := not (c in ['0'..'9', '''', '.'])
end;

{ Whether a digit comes next in the window. }
function skips_to_digit(var f: file_variable): boolean;
var
  at, limit: integer;
begin
  at := f.cursor;
  limit := f.read_limit;
  while (at < limit) and (bytes[at] = blank_code) do at := at + 1;
  f.cursor := at;
  skips_to_digit := (at < limit) and (bytes[at] >= zero_code) and (bytes[at] <= zero_code + 9)
end;

function finds_number(var f: file_variable): boolean;
var
  is_done: boolean;
begin
  repeat
    is_done := skips_to_digit(f);
    if not is_done then
      if f.cursor < f.read_limit then
      begin
        is_done := not is_separator(f);
        if not is_done then f.cursor := f.cursor + 1
      end
      else
      begin
        if f.ending = ends_line then pass_line_end(f);
        look(f);
        is_done := f.ending > ends_line
      end
  until is_done;
  finds_number := f.ending <= ends_line
end;

function seek_number(var f: file_variable): boolean;
var
  passed: integer;
begin
  if dialect in has_eol then passed := read_char(f);
  if f.cursor >= f.read_limit then
  begin
    f.buffer_is_held := false;
    look(f);
    if f.ending > ends_line then refuse_reading(f)
  end;
  seek_number := true;
  if not finds_number(f) then
    if dialect in forgives_end_of_file then seek_number := false else refuse_reading(f)
end;

function read_sign(var f: file_variable): boolean;
var
  c: char;
begin
  c := next_char(f);
  if (c = '-') or (c = '+') then f.cursor := f.cursor + 1;
  read_sign := c = '-'
end;

procedure fail_for_digit(var f: file_variable);
var
  c: char;
begin
  c := next_char(f);
  if f.cursor < f.read_limit then fail('%l: a digit is expected, not %c', address(f), ord(c))
  else fail('%l: a digit is expected, not the end of the line', address(f), 0)
end;

procedure skip_blanks_in_line(var f: file_variable);
begin
  while (next_char(f) = ' ') and (f.cursor < f.read_limit) do f.cursor := f.cursor + 1
end;

procedure fail_for_size(var f: file_variable);
begin
  fail('%l: the number is too large for an integer', address(f), 0)
end;

{ Its fraction or scale factor would otherwise be read as the next number. }
procedure refuse_real(var f: file_variable);
var
  c: char;
begin
  c := next_char(f);
  if ((c = '.') or (c = '''')) and is_before_number(f, c <> '.') then
    fail('%l: an integer is expected, not a real', address(f), 0)
end;

{ The value is built negated, which reaches one further. }
function read_integer(var f: file_variable): integer;
var
  is_negative: boolean;
  negated, at, limit, digit: integer;
begin
  is_negative := false;
  if next_digit(f) < 0 then
  begin
    is_negative := read_sign(f);
    if next_digit(f) < 0 then fail_for_digit(f)
  end;
  negated := 0;
  repeat
    at := f.cursor;
    limit := f.read_limit;
    digit := bytes[at] - zero_code;
    while (digit >= 0) and (digit <= 9) do
    begin
      if (negated <= least_tenth) and ((negated < least_tenth) or (digit > 7 + ord(is_negative)))
      then fail_for_size(f);
      negated := 10 * negated - digit;
      at := at + 1;
      if at < limit then digit := bytes[at] - zero_code else digit := -1
    end;
    f.cursor := at
  until (at < limit) or (next_digit(f) < 0);
  if dialect in skips_blanks_after_number then skip_blanks_in_line(f)
  else if dialect in pascal_6000_numbers then refuse_real(f);
  if is_negative then read_integer := negated else read_integer := -negated
end;
