{ Writes characters, strings, booleans, integers and line ends. }
program writing;

{$I anchor.inc}
{$I files.inc}
{$I dialects.inc}
{$I system.inc}
{$I text.inc}

const
  { Up to this many characters a loop is quicker than a call. }
  few = 3;
  { The least number with 2, 3, ... digits, negated. }
  negated_powers = (# -10, -100, -1000, -10000, -100000, -1000000, -10000000, -100000000,
    -1000000000 #): array [1..9] of integer;

procedure put_buffer(var f: file_variable); extern 'P@PUTC';
procedure write_char_in(var f: file_variable; code, width: integer); extern 'P@WRCW';
procedure write_string(var f: file_variable; start, length: integer); extern 'P@WRS';
procedure write_string_in(var f: file_variable; start, length, width: integer); extern 'P@WRSW';
procedure write_boolean(var f: file_variable; truth: boolean; width: integer); extern 'P@WRB';
procedure write_integer(var f: file_variable; n, width: integer); extern 'P@WRI';
procedure start_page(var f: file_variable); extern 'P@PAGE';
procedure limit_lines(var f: file_variable; lines: integer); extern 'P@LIMIT';

procedure fail_for_lines(var f: file_variable);
begin
  if dialect in names_line_limit then fail('LINELIMIT EXCEEDED on the file %f', address(f), 0)
  else fail('too much output: the file %f has reached its limit of lines', address(f), 0)
end;

procedure write_line(var f: file_variable);
begin
  put_ending(f, ends_line);
  if f.lines_left <> 0 then
  begin
    f.lines_left := f.lines_left - 1;
    if f.lines_left = 0 then fail_for_lines(f)
  end
end;

{ A limit that is not positive is none. }
procedure limit_lines(var f: file_variable; lines: integer);
begin
  f.lines_left := greatest(lines, 0)
end;

procedure start_page(var f: file_variable);
begin
  if f.mode <> writing then make_room(f);
  if (f.line_is_open and (dialect in page_ends_line)) or (dialect in page_writes_control) then
    write_line(f);
  if not f.is_external and (dialect in page_writes_control) then emit(f, program_code('1'))
  else
  begin
    f.page_is_due := true;
    { There it also begins the next line, which so exists even if nothing more is written. }
    if dialect in page_ends_line then make_room(f)
  end
end;

procedure write_char(var f: file_variable; code: integer);
begin
  if (code = 0) and (dialect in has_eol) then write_line(f) else emit(f, code)
end;

procedure put_buffer(var f: file_variable);
begin
  if (f.buffer = undefined_word) and (f.mode = writing) and (dialect in strict_files) then
    fail('put on the file %f, whose buffer variable is undefined', address(f), 0);
  write_char(f, f.buffer);
  if dialect in strict_files then f.buffer := undefined_word
end;

procedure write_repeated(var f: file_variable; code, count: integer);
var
  start, part, at: integer;
begin
  while count > 0 do
  begin
    if f.cursor >= f.write_limit then make_room(f);
    start := f.cursor;
    part := least(count, f.write_limit - start);
    f.cursor := start + part;
    count := count - part;
    if part > few then fill(start, part, code)
    else for at := start to start + part - 1 do bytes[at] := code
  end
end;

procedure check_width(width: integer);
begin
  if (width < 1) and (dialect in strict_files) then
    fail('the field width %i is less than 1', width, 0)
end;

procedure pad(var f: file_variable; length, width: integer);
begin
  if width > length then write_repeated(f, blank_code, width - length) else check_width(width)
end;

procedure write_char_in(var f: file_variable; code, width: integer);
begin
  pad(f, 1, width);
  if (width > 0) or not (dialect in cuts_all_text) then write_char(f, code)
end;

procedure write_string(var f: file_variable; start, length: integer);
var
  at: integer;
begin
  if (f.write_limit = 0) and (length > 0) then make_room(f);
  at := f.cursor;
  if at + length > f.write_limit then put_bytes(f, start, length)
  else
  begin
    f.cursor := at + length;
    move(start, at, length)
  end
end;

procedure write_string_in(var f: file_variable; start, length, width: integer);
begin
  pad(f, length, width);
  if (width < length) and (dialect in cuts_strings)
    and ((width > 0) or not (dialect in cdc_formats)) then length := greatest(width, 0);
  write_string(f, start, length)
end;

procedure write_boolean(var f: file_variable; truth: boolean; width: integer);
var
  word: literal;
  length, n: integer;
begin
  if truth then word := 'TRUE' else word := 'FALSE';
  length := bytes[integer(word)];
  if (width < 5) and (dialect in cdc_formats) then length := 1
  else if dialect in iso_formats + cuts_all_text then length := least(length, width);
  pad(f, length, width);
  for n := 1 to length do emit(f, program_code(chr(bytes[integer(word) + n])))
end;

{ Stores the digits of a negated number so that they end before limit. }
procedure store_digits(negated, limit: integer);
var
  rest, zero: integer;
begin
  zero := zero_code;
  repeat
    rest := negated div 10;
    limit := limit - 1;
    bytes[limit] := zero - negated mod 10;
    negated := rest
  until negated = 0
end;

procedure write_integer(var f: file_variable; n, width: integer);
var
  spare: array [1..3] of integer;
  negated, length, start: integer;
begin
  if n > 0 then negated := -n else negated := n;
  length := 1;
  while (length < 10) and (negated <= negated_powers[length]) do length := length + 1;
  if n < 0 then length := length + 1;
  if (length >= width) and (dialect in widens_integers_to_twenty) then width := 20;
  pad(f, length, width);
  if f.cursor >= f.write_limit then make_room(f);
  start := f.cursor;
  if start + length <= f.write_limit then f.cursor := start + length else start := address(spare);
  if n < 0 then bytes[start] := program_code('-');
  store_digits(negated, start + length);
  if start = address(spare) then put_bytes(f, start, length)
end;
