{ What the routines behind the entries of functions.asm share. }

const
  largest_exponent = 174.673;
  { Below this a reciprocal overflows. }
  least_divisor = 1.382E-76;
  largest_angle = 3.537E15;
  { 2**18 * pi, where IBM's REAL*4 functions stop. }
  largest_short_angle = 823549.6;

  { IBM's numbers for the errors of REAL*4 and COMPLEX*8 entries. }
  light_error = 216;
  zero_power_error = 244;
  sqrt_error = 251;
  exp_error = 252;
  log_error = 253;
  sine_error = 254;
  origin_error = 255;
  hyperbolic_error = 256;
  arcsine_error = 257;
  tangent_error = 258;
  pole_error = 259;
  complex_exp_error = 271;
  complex_exp_angle_error = 272;
  complex_log_error = 273;
  complex_sine_angle_error = 274;
  complex_sine_error = 275;
  gamma_error = 290;
  log_gamma_error = 291;

{ Refuses the entry's argument, and does not return. The message starts with %t, for the name of the
  entry; then %r stands for x, or %i for n. The two parts are those of the substitute result, but
  for the root or logarithm of a negative number that of its magnitude is taken. }
procedure refuse_fully(error: integer; what: literal; n: integer;
  x, real_part, imaginary_part: real); extern 'P@REFUSE';
{ For a ** that overflows. IBM's goes through EXP, so it is the exponent of e that an exit routine
  may correct. Returns only if that has happened. }
function corrected_exponent(power, exponent: real): real; extern 'P@VAST';
{ Whether an angle beyond largest_short_angle is refused. }
function is_too_coarse(error: integer; x: real): boolean; extern 'P@COARSE';

procedure refuse(error: integer; what: literal; x, substitute: real);
begin
  refuse_fully(error, what, 0, x, substitute, 0.0)
end;

function largest: real;
var
  x: real;
begin
  words[address(x)] := maxint;
  words[address(x) + 4] := -1;
  largest := x
end;

procedure check_angle(error: integer; x, substitute: real);
begin
  if (abs(x) > largest_short_angle) and is_too_coarse(error, x) then
    if abs(x) > largest_angle then
      refuse(error, '%t of an angle beyond 3.537E15: %r', x, substitute)
    else refuse(error, '%t of an angle beyond 823549.6: %r', x, substitute)
end;

procedure check_logarithm(x: real);
begin
  if x <= 0.0 then refuse(log_error, '%t of a number that is not positive: %r', x, -largest)
end;

{ The angle of the point (x, y), which is not the origin. }
function angle(y, x: real): real; extern 'P@ATAN2';
function sinh(x: real): real; extern 'P@SINH';
function cosh(x: real): real; extern 'P@COSH';

{ The coefficients are the storage from terms for length bytes, the highest first. }
function polynomial(x: real; terms, length: integer): real;
var
  sum: real;
  at: integer;
begin
  sum := reals[terms];
  at := terms + size(real);
  repeat
    sum := sum * x + reals[at];
    at := at + size(real)
  until at = terms + length;
  polynomial := sum
end;

function with_sign_of(x, magnitude: real): real;
begin
  if x < 0.0 then with_sign_of := -magnitude else with_sign_of := magnitude
end;

{ The first six digits, of which products are exact. }
function left_half(x: real): real;
begin
  words[address(x) + 4] := 0;
  left_half := x
end;
