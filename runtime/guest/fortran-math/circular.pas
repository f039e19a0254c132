{ The tangent and cotangent, and the inverse functions that come from the arctangent. }
program circular;

{$I extended.inc}
{$I functions.inc}

const
  { pi/2, as a part that is exact and the rest. }
  right_angle = 1.570796310901641845703125;
  right_angle_tail = 1.5893254773528196692E-8;

function tan(x: real): real; extern 'P@TAN';
function cotan(x: real): real; extern 'P@COTAN';
function arcsin(x: real): real; extern 'P@ASIN';
function arccos(x: real): real; extern 'P@ACOS';

function tan(x: real): real;
begin
  check_angle(tangent_error, x, 1.0);
  tan := sin(x) / cos(x)
end;

function cotan(x: real): real;
begin
  check_angle(tangent_error, x, 1.0);
  if abs(x) < least_divisor then
    refuse(pole_error, '%t of a number too near to zero: %r', x, largest);
  cotan := cos(x) / sin(x)
end;

function past_right_angles(count, offset: real): real;
begin
  past_right_angles := rounded_sum(count * right_angle, count * right_angle_tail + offset)
end;

function angle(y, x: real): real;
var
  magnitude: real;
begin
  if abs(y) > abs(x) then magnitude := past_right_angles(1.0, -arctan(x / abs(y)))
  else if x > 0.0 then magnitude := arctan(abs(y) / x)
  else
  begin
    if x = 0.0 then refuse(origin_error, '%t of zero and zero', x, 0.0);
    magnitude := past_right_angles(2.0, arctan(abs(y) / x))
  end;
  angle := with_sign_of(y, magnitude)
end;

{ sqrt(1 - x*x), without the cancellation near 1. }
function other_side(x: real): real;
var
  gap: real;
begin
  gap := 1.0 - abs(x);
  if abs(x) > 1.0 then refuse(arcsine_error, '%t of a number beyond 1: %r', x, 0.0);
  if gap > 0.5 then other_side := sqrt(1.0 - x * x) else other_side := sqrt(gap + gap * abs(x))
end;

function arcsin(x: real): real;
begin
  arcsin := angle(x, other_side(x))
end;

function arccos(x: real): real;
begin
  arccos := angle(other_side(x), x)
end;
