{ Writes reals as Stanford Pascal does: digits are cut off, not rounded. The value is first made
  larger by one part in 10 ** 12, so that 0.3 does not come out as 0.2999. }
program cutreals;

{$I anchor.inc}
{$I files.inc}
{$I system.inc}
{$I text.inc}

const
  bias = 1.0E-12;
  { Beside its fraction the floating form has a blank, the sign, a digit, the point and E+nn. }
  floating_overhead = 8;
  { Adding the bias to a larger number could overflow. }
  largest_biased = 7.0E75;

procedure write_floating(var f: file_variable; x: real; width: integer); extern 'P@WRECUT';
procedure write_fixed(var f: file_variable; x: real; width, places: integer); extern 'P@WRFCUT';

function biased_magnitude(x: real): real;
begin
  x := abs(x);
  if x < largest_biased then biased_magnitude := x + x * bias else biased_magnitude := x
end;

{ Divides by ten until x is below that, and returns how often. }
function scale_down(var x: real): integer;
var
  count: integer;
begin
  count := 0;
  while x >= 10.0 do
  begin
    x := x / 10.0;
    count := count + 1
  end;
  scale_down := count
end;

{ Writes so many digits before and after the point. The first is the whole part of x. }
procedure write_digits(var f: file_variable; x: real; before, after: integer);

  procedure write_some(count: integer);
  var
    n, digit: integer;
  begin
    for n := 1 to count do
    begin
      digit := trunc(x);
      emit(f, zero_code + digit);
      x := (x - digit) * 10.0
    end
  end;

begin
  write_some(before);
  emit(f, program_code('.'));
  write_some(after)
end;

procedure write_floating(var f: file_variable; x: real; width: integer);
var
  exponent: integer;
begin
  emit(f, blank_code);
  if x < 0.0 then emit(f, program_code('-')) else emit(f, blank_code);
  if x = 0.0 then
  begin
    write_digits(f, x, 1, 1);
    if width > 5 then write_repeated(f, blank_code, width - 5)
  end
  else
  begin
    x := biased_magnitude(x);
    exponent := 0;
    while x < 1.0 do
    begin
      x := x * 10.0;
      exponent := exponent - 1
    end;
    exponent := exponent + scale_down(x);
    write_digits(f, x, 1, greatest(width, floating_overhead + 1) - floating_overhead);
    emit(f, program_code('E'));
    if exponent < 0 then emit(f, program_code('-')) else emit(f, program_code('+'));
    emit(f, zero_code + abs(exponent) div 10);
    emit(f, zero_code + abs(exponent) mod 10)
  end
end;

{ Without fraction digits the form is floating. }
procedure write_fixed(var f: file_variable; x: real; width, places: integer);
var
  magnitude: real;
  whole: integer;
begin
  if places < 1 then write_floating(f, x, width)
  else
  begin
    magnitude := biased_magnitude(x);
    whole := scale_down(magnitude) + 1;
    if width > places then pad(f, ord(x < 0.0) + whole + 1, width - places);
    if x < 0.0 then emit(f, program_code('-'));
    write_digits(f, magnitude, whole, places)
  end
end;
