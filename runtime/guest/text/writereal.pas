{ Writes reals, correctly rounded. }
program writreal;

{$I anchor.inc}
{$I files.inc}
{$I dialects.inc}
{$I system.inc}
{$I text.inc}
{$I decimal.inc}
{$I reals.inc}

const
  most_fraction_digits = 16;
  most_cdc_fraction_digits = 13;

procedure write_floating(var f: file_variable; x: real; width: integer); extern 'P@WRE';
procedure write_fixed(var f: file_variable; x: real; width, places: integer); extern 'P@WRF';

{ Writes so many digits of d, from the position first. }
procedure write_digits(var f: file_variable; var d: decimal; first, count: integer);
var
  zeros, known, at, n: integer;
begin
  zeros := greatest(0, least(count, 1 - first));
  if zeros > 0 then write_repeated(f, zero_code, zeros);
  first := first + zeros;
  known := greatest(0, least(count - zeros, d.count + 1 - first));
  at := f.cursor;
  if at + known > f.write_limit then
    for n := 0 to known - 1 do emit(f, zero_code + d.digits[first + n])
  else
  begin
    for n := 0 to known - 1 do bytes[at + n] := zero_code + d.digits[first + n];
    f.cursor := at + known
  end;
  if count > zeros + known then write_repeated(f, zero_code, count - zeros - known)
end;

procedure write_exponent(var f: file_variable; exponent: integer);
begin
  emit(f, program_code('E'));
  if exponent < 0 then emit(f, program_code('-')) else emit(f, program_code('+'));
  if dialect in cdc_formats then emit(f, zero_code);
  emit(f, zero_code + abs(exponent) div 10);
  emit(f, zero_code + abs(exponent) mod 10)
end;

{ Besides the fraction there are a sign, a digit, the point and four for the exponent.
  The CDC form has a longer exponent and a blank in front. }
function floating_places(width: integer): integer;
begin
  if dialect in cdc_formats then
    floating_places := least(greatest(width, 10) - 9, most_cdc_fraction_digits)
  else if dialect in iso_formats then floating_places := greatest(width, 8) - 7
  else floating_places := least(greatest(width, 7) - 7, most_fraction_digits)
end;

procedure write_scientific(var f: file_variable; var d: decimal; is_negative: boolean;
  width: integer);
var
  places: integer;
begin
  places := floating_places(width);
  if dialect in cdc_formats then pad(f, places + 8, greatest(width, 10))
  else pad(f, places + 7, width);
  if is_negative then emit(f, program_code('-')) else emit(f, blank_code);
  write_digits(f, d, 1, 1);
  emit(f, program_code('.'));
  write_digits(f, d, 2, places);
  if d.count = 0 then write_exponent(f, 0) else write_exponent(f, d.point - 1)
end;

procedure write_floating(var f: file_variable; x: real; width: integer);
var
  d: decimal;
begin
  round_to_digits(x, floating_places(width) + 1, d);
  write_scientific(f, d, x < 0.0, width)
end;

procedure write_fixed(var f: file_variable; x: real; width, places: integer);
var
  d: decimal;
  has_sign: boolean;
  whole: integer;
begin
  if (places < 1) and (dialect in strict_files) then
    fail('the number of fraction digits, %i, is less than 1', places, 0);
  places := least(greatest(places, 0), maxint - most_digits);
  if dialect in widens_fixed_point then width := greatest(width, places + 3);
  round_to_places(x, places, d);
  has_sign := (x < 0.0) and (d.count > 0);
  whole := greatest(d.point, 1);
  pad(f, ord(has_sign) + whole + 1 + places, width);
  if has_sign then emit(f, program_code('-'));
  write_digits(f, d, d.point + 1 - whole, whole);
  emit(f, program_code('.'));
  write_digits(f, d, d.point + 1, places)
end;
