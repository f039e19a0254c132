{ From values to the characters of a field, laid out as IBM's library does. }
program foutpt;

{$I fortran.inc}
{$I formats.inc}
{$I decimal.inc}

const
  { A real has no more than these; zeros follow. }
  significant_digits = 16;
  hex_digits = (# '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', 'A', 'B', 'C', 'D', 'E', 'F' #):
    packed array [0..15] of char;

procedure overflow(start, width: integer);
begin
  fill(start, width, ord('*'))
end;

procedure put_integer(start, width, n: integer);
var
  at, rest: integer;
begin
  at := start + width;
  rest := n;
  repeat
    at := at - 1;
    if at >= start then bytes[at] := ord('0') + abs(rest mod 10);
    rest := rest div 10
  until rest = 0;
  if n < 0 then at := at - 1;
  if at < start then overflow(start, width)
  else if n < 0 then bytes[at] := ord('-')
end;

{ Writes a number that is rounded to its places, and tells whether it fits. }
function put_fixed(start, width, places: integer; var d: decimal; is_negative: boolean): boolean;
var
  whole, at, position: integer;
begin
  whole := greatest(0, d.point);
  at := start + width - places - 1 - whole;
  put_fixed := at - ord(is_negative) >= start;
  if at - ord(is_negative) >= start then
  begin
    for position := 1 to whole do bytes[at + position - 1] := ord('0') + digit_of(d, position);
    bytes[at + whole] := ord('.');
    for position := 1 to places do
      bytes[at + whole + position] := ord('0') + digit_of(d, d.point + position);
    if (whole = 0) and (at - ord(is_negative) > start) then
    begin
      at := at - 1;
      bytes[at] := ord('0')
    end;
    if is_negative then bytes[at - 1] := ord('-')
  end
end;

{ A true zero shows one place only, and no exponent. }
function put_zero(start, width, places: integer; var d: decimal): boolean;
begin
  put_zero := (width > 1) and (width > places)
    and put_fixed(start, width - greatest(0, places - 1), least(places, 1), d, false)
end;

function put_f(start, width, places: integer; var d: decimal; is_negative: boolean): boolean;
begin
  d.point := d.point + scale_factor;
  round_off(d, d.point + places);
  put_f := put_fixed(start, width, places, d, is_negative)
end;

function put_e(start, width, places: integer; var d: decimal; is_negative: boolean; letter: char):
  boolean;
var
  exponent, at: integer;
begin
  exponent := d.point;
  round_off(d, places + scale_factor);
  if d.count > 0 then exponent := d.point;
  exponent := exponent - scale_factor;
  d.point := scale_factor;
  at := start + width - exponent_width;
  put_e := false;
  if (abs(exponent) < 100) and put_fixed(start, at - start, places, d, is_negative) then
  begin
    bytes[at] := ord(letter);
    if exponent < 0 then bytes[at + 1] := ord('-');
    bytes[at + 2] := ord('0') + abs(exponent) div 10;
    bytes[at + 3] := ord('0') + abs(exponent) mod 10;
    put_e := true
  end
end;

{ When rounding adds a digit for which there is no place to give up, the point moves right. }
function put_g(start, width, places: integer; var d: decimal; is_negative: boolean): boolean;
begin
  round_off(d, places);
  places := places - d.point;
  put_g := put_fixed(start, width - exponent_width + ord(places < 0), greatest(0, places), d,
    is_negative)
end;

{ Finds the first digits by one multiplication or division, which cuts off and so gives the true
  ones. False if the field shows more, or if rounding to the significant digits might change them. }
function has_quick_digits(x: real; var how: edit; var d: decimal): boolean;
const
  quick_digits = 9;
  nearly_one = 0.999999;
var
  power, needed, n, position: integer;
  scaled: real;
begin
  has_quick_digits := false;
  { A hexadecimal digit is worth about 6/5 decimal ones. }
  power := quick_digits - (bytes[address(x)] - 64) * 6 div 5;
  if (x <> 0.0) and (abs(power) < exact_powers - 2) then
  begin
    power := power - 2;
    repeat
      power := power + 1;
      if power < 0 then scaled := x / powers_of_ten[-power] else scaled := x * powers_of_ten[power]
    until (scaled >= powers_of_ten[quick_digits - 1]) or (power = exact_powers);
    d.point := quick_digits - power;
    needed := how.places + greatest(0, scale_factor) + d.point * ord(how.code = f_code);
    if (needed < quick_digits) and (scaled >= powers_of_ten[quick_digits - 1])
      and (scaled < powers_of_ten[quick_digits]) then
    begin
      n := trunc(scaled);
      has_quick_digits := scaled - n < nearly_one;
      d.count := quick_digits;
      for position := quick_digits downto 1 do
      begin
        d.digits[position] := n mod 10;
        n := n div 10
      end
    end
  end
end;

procedure put_real(start: integer; var how: edit; at, length: integer);
var
  x: real;
  d: decimal;
  fits: boolean;
  letter: char;
begin
  x := 0.0;
  if length >= 8 then x := reals[at] else words[address(x)] := words[at];
  if length >= 8 then letter := 'D' else letter := 'E';
  if not has_quick_digits(abs(x), how, d) then round_to_digits(x, significant_digits, d);
  with how do
  begin
    if d.count = 0 then
      fits := put_zero(start, width - exponent_width * ord(code <> f_code), places, d)
    else if code = f_code then fits := put_f(start, width, places, d, x < 0.0)
    else if (code = g_code) and (d.point >= 0) and (d.point <= places) then
      fits := put_g(start, width, places, d, x < 0.0)
    else fits := put_e(start, width, places, d, x < 0.0, letter);
    if not fits then overflow(start, width)
  end
end;

procedure put_hexadecimal(start, width, at, length: integer);
var
  n: integer;
begin
  for n := 0 to least(width, 2 * length) - 1 do
    bytes[start + width - 1 - n] :=
      ord(hex_digits[bitand(shiftright(bytes[at + length - 1 - n div 2], 4 * (n mod 2)), 15)])
end;

{ The bits of an element of any type, without leading zeros. }
procedure put_octal(start, width, at, length: integer);
var
  bit, place, digit: integer;
begin
  bytes[start + width - 1] := ord('0');
  for bit := 0 to 8 * length - 1 do
    if odd(shiftright(bytes[at + length - 1 - bit div 8], bit mod 8)) then
    begin
      place := start + width - 1 - bit div 3;
      if place < start then overflow(start, width)
      else
      begin
        { A blank becomes a 0, and a digit stays as it is. }
        for digit := place to start + width - 1 do bytes[digit] := bitor(bytes[digit], ord('0'));
        bytes[place] := bytes[place] + shiftleft(1, bit mod 3)
      end
    end
end;

procedure write_field(at, length, kind: integer);
var
  start, width: integer;
begin
  width := field.width;
  start := take_blank_field(width);
  if width > 0 then
    case code_for(field.code, kind) of
      i_code:
        put_integer(start, width, integer_at(at, length));
      a_code:
        move(at, start + greatest(0, width - length), least(width, length));
      l_code:
        if integer_at(at, length) <> 0 then bytes[start + width - 1] := ord('T')
        else bytes[start + width - 1] := ord('F');
      z_code:
        put_hexadecimal(start, width, at, length);
      o_code:
        put_octal(start, width, at, length);
      otherwise put_real(start, field, at, length)
    end
end;
