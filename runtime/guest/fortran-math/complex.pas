{ Functions of a + bi. One whose result is complex returns the real part. }
program complex;

{$I errors.inc}
{$I functions.inc}

const
  { Numbers beyond these are scaled before they are squared: by 16**40, which costs no digit. }
  huge = 1E30;
  tiny = 1E-30;
  scale = 1461501637330902918203684832716283019655932542976.0;
  root_of_scale = 1208925819614629174706176.0;

function complex_abs(a, b: real): real; extern 'P@CABS';
function complex_sqrt(a, b: real; var imaginary: real): real; extern 'P@CSQRT';
function complex_exp(a, b: real; var imaginary: real): real; extern 'P@CEXP';
function complex_ln(a, b: real; var imaginary: real): real; extern 'P@CLOG';
function complex_sin(a, b: real; var imaginary: real): real; extern 'P@CSIN';
function complex_cos(a, b: real; var imaginary: real): real; extern 'P@CCOS';

function larger_size(a, b: real): real;
begin
  if abs(a) > abs(b) then larger_size := abs(a) else larger_size := abs(b)
end;

function complex_abs(a, b: real): real;
var
  larger, scaled: real;
begin
  larger := larger_size(a, b);
  if larger > huge then
  begin
    scaled := complex_abs(a / scale, b / scale);
    if scaled > 7.237E75 / scale then
      refuse(overflow_error, '%t overflows, for a part as large as %r', larger, largest);
    complex_abs := scaled * scale
  end
  else if (larger < tiny) and (larger > 0.0) then
    complex_abs := complex_abs(a * scale, b * scale) / scale
  else complex_abs := sqrt(a * a + b * b)
end;

{ The size of the square root's larger part. }
function larger_of_root(a, b: real): real;
var
  larger: real;
begin
  larger := larger_size(a, b);
  if larger > huge then larger_of_root := larger_of_root(a / scale, b / scale) * root_of_scale
  else if (larger < tiny) and (larger > 0.0) then
    larger_of_root := larger_of_root(a * scale, b * scale) / root_of_scale
  else larger_of_root := sqrt(0.5 * (abs(a) + sqrt(a * a + b * b)))
end;

function complex_sqrt(a, b: real; var imaginary: real): real;
var
  larger, smaller: real;
begin
  larger := larger_of_root(a, b);
  if b = 0.0 then smaller := 0.0 else smaller := abs(b) / (2.0 * larger);
  if a < 0.0 then
  begin
    complex_sqrt := smaller;
    imaginary := with_sign_of(b, larger)
  end
  else
  begin
    complex_sqrt := larger;
    imaginary := with_sign_of(b, smaller)
  end
end;

function complex_exp(a, b: real; var imaginary: real): real;
var
  modulus: real;
begin
  check_angle(complex_exp_angle_error, b, 0.0);
  if a > largest_exponent then
    refuse_fully(complex_exp_error, '%t of a real part above 174.673: %r', 0, a,
      largest * cos(b), largest * sin(b));
  modulus := exp(a);
  imaginary := modulus * sin(b);
  complex_exp := modulus * cos(b)
end;

{ ln(1 + x), with the digits that the sum loses. }
function ln_of_one_plus(x: real): real;
var
  sum: real;
begin
  sum := 1.0 + x;
  ln_of_one_plus := ln(sum) + (x - (sum - 1.0)) / sum
end;

function complex_ln(a, b: real; var imaginary: real): real;
var
  larger, ratio: real;
begin
  larger := larger_size(a, b);
  if larger = 0.0 then refuse(complex_log_error, '%t of zero', larger, -largest);
  if larger = abs(a) then ratio := b / a else ratio := a / b;
  imaginary := angle(b, a);
  complex_ln := ln(larger) + 0.5 * ln_of_one_plus(sqr(ratio))
end;

{ The result would be cosh(b) * even_factor + sinh(b) * odd_factor * i. }
procedure check_wave(b, even_factor, odd_factor: real);
begin
  if abs(b) > 175.366 then
    refuse_fully(complex_sine_error, '%t of an imaginary part beyond 175.366: %r', 0, b,
      0.5 * largest * even_factor, with_sign_of(b, 0.5 * largest) * odd_factor)
end;

function complex_sin(a, b: real; var imaginary: real): real;
var
  sine, cosine: real;
begin
  check_angle(complex_sine_angle_error, a, 0.0);
  sine := sin(a);
  cosine := cos(a);
  check_wave(b, sine, cosine);
  imaginary := cosine * sinh(b);
  complex_sin := sine * cosh(b)
end;

function complex_cos(a, b: real; var imaginary: real): real;
var
  sine, cosine: real;
begin
  check_angle(complex_sine_angle_error, a, 0.0);
  sine := sin(a);
  cosine := cos(a);
  check_wave(b, cosine, -sine);
  imaginary := 0.0 - sine * sinh(b);
  complex_cos := cosine * cosh(b)
end;
