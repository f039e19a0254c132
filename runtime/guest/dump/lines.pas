{ Builds and prints the lines of reports. }
program lines;

{$I anchor.inc}
{$I files.inc}
{$I datasets.inc}
{$I decimal.inc}
{$I lines.inc}

procedure add_char(var l: line; c: char);
begin
  if l.length < line_capacity then
  begin
    l.length := l.length + 1;
    l.characters[l.length] := c
  end
end;

procedure add_text(var l: line; words_of: literal);
var
  at: integer;
begin
  for at := integer(words_of) + 1 to integer(words_of) + bytes[integer(words_of)] do
    add_char(l, chr(bytes[at]))
end;

procedure add_digit_char(var l: line; digit: integer);
begin
  if digit < 10 then add_char(l, chr(ord('0') + digit)) else add_char(l, chr(ord('A') + digit - 10))
end;

procedure add_integer(var l: line; n: integer);
begin
  if n < 0 then add_char(l, '-');
  if n div 10 <> 0 then add_integer(l, abs(n div 10));
  add_digit_char(l, abs(n mod 10))
end;

procedure add_hex(var l: line; n, digits: integer);
var
  place: integer;
begin
  for place := digits - 1 downto 0 do add_digit_char(l, bitand(shiftright(n, 4 * place), 15))
end;

procedure add_real(var l: line; x: real; digits: integer);
var
  d: decimal;
  position, exponent: integer;
begin
  round_to_digits(x, digits, d);
  if x < 0.0 then add_char(l, '-');
  for position := 1 to digits do
  begin
    add_digit_char(l, digit_of(d, position));
    if position = 1 then add_char(l, '.')
  end;
  exponent := d.point - ord(d.count > 0);
  if exponent < 0 then add_text(l, 'E-') else add_text(l, 'E+');
  add_digit_char(l, abs(exponent) div 10);
  add_digit_char(l, abs(exponent) mod 10)
end;

procedure add_quoted(var l: line; c: char; code: integer);
begin
  if is_printable(c) then
  begin
    add_char(l, '''');
    add_char(l, c);
    add_char(l, '''')
  end
  else
  begin
    add_text(l, 'chr(');
    add_integer(l, code);
    add_char(l, ')')
  end
end;

procedure tab_to(var l: line; length: integer);
begin
  while (l.length < length) and (l.length < line_capacity) do add_char(l, ' ')
end;

function begin_report: boolean;
var
  ds: data_set_pointer;
begin
  ds := nil;
  if standard_output <> nil then ds := data_set_pointer(standard_output^.its_data_set);
  begin_report := false;
  if (ds <> nil) and not ds^.is_broken then
  begin
    if standard_output^.line_is_open then put_ending(standard_output^, ends_line);
    ds^.translation := 0;
    begin_report := true
  end
end;

procedure print(var l: line);
var
  control: integer;
begin
  control := ebcdic_blank;
  if l.length > 0 then put_bytes(standard_output^, address(control) + 3, 1);
  put_bytes(standard_output^, address(l.characters), l.length);
  put_ending(standard_output^, ends_line);
  l.length := 0
end;
