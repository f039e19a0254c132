{ Reads a real to the value that the 1978 system gave it, which is often some units too large. }
program rd1978;

{$I anchor.inc}
{$I files.inc}
{$I decimal.inc}
{$I reals.inc}

const
  { Beyond these powers of ten its arithmetic failed, and we read exactly. }
  highest_power = 75;
  lowest_power = -78;

function real_to_integer_power(x: real; exponent: integer): real; extern 'P@POWR';

function read_real(var f: file_variable): real; extern 'P@RDR78';

function is_in_range(power: integer): boolean;
begin
  is_in_range := (power >= lowest_power) and (power <= highest_power)
end;

function accumulated(var d: decimal): real;
var
  x: real;
  n: integer;
begin
  x := 0.0;
  for n := 1 to d.count do x := x * 10.0 + d.digits[n];
  if d.point < d.count then accumulated := x * real_to_integer_power(0.1, d.count - d.point)
  else accumulated := x * real_to_integer_power(10.0, d.point - d.count)
end;

function read_real(var f: file_variable): real;
var
  is_negative: boolean;
  d: decimal;
  x: real;
begin
  is_negative := read_number(f, d);
  if is_in_range(d.count) and is_in_range(d.point) and is_in_range(d.point - d.count) then
    x := accumulated(d)
  else x := nearest_real(f, d);
  if is_negative then read_real := 0.0 - x else read_real := x
end;
