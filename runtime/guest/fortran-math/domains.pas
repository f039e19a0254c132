{ The commonest functions, for the arguments that their entries do not pass straight to math/. }
program domains;

{$I functions.inc}

const
  half_root_2 = 0.70710678118654752440;

function negative_sqrt(x: real): real; extern 'P@XSQRT';
function large_exp(x: real): real; extern 'P@XEXP';
function low_ln(x: real): real; extern 'P@XLN';
function large_sin(x: real): real; extern 'P@XSIN';
function large_cos(x: real): real; extern 'P@XCOS';

function negative_sqrt(x: real): real;
begin
  refuse(sqrt_error, '%t of a negative number: %r', x, 0.0);
  negative_sqrt := 0.0
end;

function large_exp(x: real): real;
begin
  refuse(exp_error, '%t of a number above 174.673: %r', x, largest);
  large_exp := 0.0
end;

function low_ln(x: real): real;
begin
  check_logarithm(x);
  low_ln := 0.0
end;

function large_sin(x: real): real;
begin
  check_angle(sine_error, x, half_root_2);
  large_sin := sin(x)
end;

function large_cos(x: real): real;
begin
  check_angle(sine_error, x, half_root_2);
  large_cos := cos(x)
end;
