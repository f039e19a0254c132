{ Writes reals with the digits that the 1978 system printed. It scaled in floating point, so the
  last one or two are not those of the exact value. }
program wr1978;

{$I anchor.inc}
{$I files.inc}
{$I system.inc}
{$I text.inc}
{$I decimal.inc}
{$I reals.inc}

type
  powers = array [0..6] of real;

const
  { A real below this, 2**56, has its units digit. }
  whole_limit = 72057594037927936.0;
  known_digits = 17;
  { With more digits than this the fixed form gives way, unless only one is before the point. }
  most_fixed_digits = 21;
  { 10 to the powers 1, 2, 4 ... and their reciprocals. }
  up = (# 1E1, 1E2, 1E4, 1E8, 1E16, 1E32, 1E64 #): powers;
  down = (# 1E-1, 1E-2, 1E-4, 1E-8, 1E-16, 1E-32, 1E-64 #): powers;

procedure write_floating(var f: file_variable; x: real; width: integer); extern 'P@WRE78';
procedure write_fixed(var f: file_variable; x: real; width, places: integer); extern 'P@WRF78';

{ Scales the magnitude to a whole number with as many digits as a real has. }
procedure take_digits(x: real; var d: decimal);
var
  n, exponent: integer;
begin
  x := abs(x);
  exponent := 0;
  if x >= whole_limit then
  begin
    for n := 6 downto 0 do
      if x * down[n] >= whole_limit / 10 then
      begin
        x := x * down[n];
        exponent := exponent + shiftleft(1, n)
      end
  end
  else
    for n := 6 downto 0 do
      if x < whole_limit * down[n] then
      begin
        x := x * up[n];
        exponent := exponent - shiftleft(1, n)
      end;
  round_to_digits(x, known_digits, d);
  if d.count > 0 then d.point := d.point + exponent
end;

procedure write_floating(var f: file_variable; x: real; width: integer);
var
  d: decimal;
begin
  take_digits(x, d);
  round_off(d, floating_places(width) + 1);
  write_scientific(f, d, x < 0.0, width)
end;

{ All that follows the last known digit is blank, even the point. }
procedure write_places(var f: file_variable; var d: decimal; whole, places: integer);
var
  position: integer;

  procedure write_unless_beyond(last_position, code: integer);
  begin
    if (position > last_position) and (d.count > 0) then emit(f, blank_code) else emit(f, code)
  end;

begin
  for position := d.point + 1 - whole to d.point + places do
  begin
    write_unless_beyond(known_digits, zero_code + digit_of(d, position));
    if position = d.point then write_unless_beyond(known_digits - 1, program_code('.'))
  end
end;

procedure write_fixed(var f: file_variable; x: real; width, places: integer);
var
  d: decimal;
  has_sign: boolean;
  whole: integer;
begin
  places := least(greatest(places, 0), maxint - most_digits);
  width := greatest(width, places + 3);
  take_digits(x, d);
  { Whether the number fits, with room for a sign, is decided before it is rounded. }
  if (d.point > 1) and (d.point + places > least(width - 2, most_fixed_digits)) then
    write_floating(f, x, width)
  else
  begin
    round_off(d, d.point + places);
    has_sign := (x < 0.0) and (d.count > 0);
    whole := greatest(d.point, 1);
    pad(f, ord(has_sign) + whole + 1 + places, width);
    if has_sign then emit(f, program_code('-'));
    write_places(f, d, whole, places)
  end
end;
