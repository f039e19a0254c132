{ From the characters of a field to a value. In a number, blanks count as zeros. }
program finput;

{$I fortran.inc}
{$I formats.inc}
{$I decimal.inc}

const
  sign_bit = 16#80;
  largest_exponent = 9999;
  { So many digits, and these powers of ten, are exact as reals. }
  exact_digits = 16;
  exact_powers = 22;
  powers_of_ten = (# 1E0, 1E1, 1E2, 1E3, 1E4, 1E5, 1E6, 1E7, 1E8, 1E9, 1E10, 1E11, 1E12, 1E13, 1E14,
    1E15, 1E16, 1E17, 1E18, 1E19, 1E20, 1E21, 1E22 #): array [0..exact_powers] of real;
  { IBM's number for a character that does not belong in a decimal field. }
  bad_digit_error = 215;

{ Whether ERRSET lets the program go on after this error once more. }
function is_allowed(error_number: integer): boolean; extern 'P@FLET';

procedure convert_field(first_column, start: integer; var how: edit; at, length: integer);
var
  next, limit: integer;

  procedure refuse_it(what: literal);
  begin
    refuse_field(first_column, start, how.width, what)
  end;

  procedure refuse_size;
  begin
    if bytes[limit - 1] = ebcdic_blank then refuse_it('is too large: its blanks count as zeros')
    else refuse_it('is too large')
  end;

  function next_char: char;
  begin
    if next < limit then next_char := upper_case(chr(bytes[next])) else next_char := ' '
  end;

  { A card punched for an older machine has an ampersand for the plus sign. }
  function is_sign(c: char): boolean;
  begin
    is_sign := (c = '-') or (c = '+') or (c = '&')
  end;

  function takes_minus: boolean;
  begin
    next := skip_equal(next, limit - next, ebcdic_blank);
    takes_minus := next_char = '-';
    if is_sign(next_char) then next := next + 1
  end;

  function take_digit(complaint: literal): integer;
  var
    c: char;
  begin
    c := chr(bytes[next]);
    next := next + 1;
    take_digit := 0;
    if is_digit(c) then take_digit := ord(c) - ord('0')
    else if (c <> ' ') and not is_allowed(bad_digit_error) then refuse_it(complaint)
  end;

  procedure read_integer;
  var
    { It is built as a negative number, of which there is one more. }
    n, digit: integer;
    is_negative: boolean;
  begin
    is_negative := takes_minus;
    n := 0;
    while next < limit do
    begin
      digit := take_digit('is not an integer');
      if n < (digit - 1 - maxint) div 10 then refuse_size;
      n := 10 * n - digit
    end;
    if not is_negative then
      if n < -maxint then refuse_size else n := -n;
    if length >= 4 then words[at] := n
    else if length >= 2 then halves[at] := n
    else bytes[at] := bitand(n, 255);
    if integer_at(at, length) <> n then refuse_size
  end;

  function at_exponent: boolean;
  begin
    at_exponent := (next_char = 'E') or (next_char = 'D') or is_sign(next_char)
  end;

  function exponent: integer;
  var
    n: integer;
    is_negative: boolean;
  begin
    if not is_sign(next_char) then next := next + 1;
    is_negative := takes_minus;
    n := 0;
    while next < limit do n := least(10 * n + take_digit('is not a number'), largest_exponent);
    if is_negative then exponent := -n else exponent := n
  end;

  { One exact operation that cuts off its result, as in IBM's library, serves most numbers. }
  function real_of(var d: decimal): real;
  var
    x: real;
    position, power: integer;
  begin
    while (d.count > 0) and (d.digits[d.count] = 0) do d.count := d.count - 1;
    power := d.point - d.count;
    if (d.count <= exact_digits) and (abs(power) <= exact_powers) then
    begin
      x := 0.0;
      for position := 1 to d.count do x := 10.0 * x + d.digits[position];
      if power < 0 then x := x / powers_of_ten[-power] else x := x * powers_of_ten[power]
    end
    else if not to_real(d, x) then refuse_size;
    real_of := x
  end;

  procedure read_real;
  var
    d: decimal;
    x: real;
    is_negative, has_point: boolean;
  begin
    is_negative := takes_minus;
    d.count := 0;
    d.point := 0;
    has_point := false;
    while (next < limit) and (is_digit(chr(bytes[next])) or not at_exponent) do
      if (chr(bytes[next]) = '.') and not has_point then
      begin
        has_point := true;
        next := next + 1
      end
      else add_digit(d, take_digit('is not a number'), not has_point);
    if not has_point then d.point := d.point - how.places;
    if next < limit then d.point := d.point + exponent else d.point := d.point - scale_factor;
    x := real_of(d);
    if is_negative then bytes[address(x)] := bitor(bytes[address(x)], sign_bit);
    move(address(x), at, least(length, size(x)))
  end;

  procedure read_logical;
  begin
    while (next < limit) and (next_char <> 'T') and (next_char <> 'F') do next := next + 1;
    if (next = limit) and (skip_equal(start, how.width, ebcdic_blank) < limit) then
      refuse_it('has neither T nor F');
    fill(at, length, 0);
    bytes[at + least(length, 4) - 1] := ord(next_char = 'T')
  end;

  function take_hex_digit: integer;
  var
    c: char;
  begin
    c := next_char;
    next := next + 1;
    take_hex_digit := 0;
    if is_digit(c) then take_hex_digit := ord(c) - ord('0')
    else if (c >= 'A') and (c <= 'F') then take_hex_digit := ord(c) - ord('A') + 10
    else if c <> ' ' then refuse_it('is not a hexadecimal number')
  end;

  { Digits on the left for which there is no room are dropped. }
  procedure read_hexadecimal;
  var
    place, digit, target: integer;
  begin
    fill(at, length, 0);
    for place := how.width - 1 downto 0 do
    begin
      digit := take_hex_digit;
      target := at + length - 1 - place div 2;
      if target >= at then bytes[target] := bytes[target] + shiftleft(digit, 4 * (place mod 2))
    end
  end;

begin
  next := start;
  limit := start + how.width;
  case how.code of
    i_code: read_integer;
    l_code: read_logical;
    z_code: read_hexadecimal;
    otherwise read_real
  end
end;

procedure read_field(at, length, kind: integer);
var
  how: edit;
  start: integer;
begin
  how := field;
  how.code := code_for(field.code, kind);
  start := take_field(how.width);
  if how.code <> a_code then convert_field(column - how.width + 1, start, how, at, length)
  else if how.width >= length then move(start + how.width - length, at, length)
  else
  begin
    move(start, at, how.width);
    fill(at + how.width, length - how.width, ebcdic_blank)
  end
end;
