{ The hyperbolic functions. Below 1 they avoid exp, whose terms would cancel. }
program hyperbolic;

{$I extended.inc}
{$I functions.inc}

const
  { As a part that is exact and the rest. }
  ln_2 = 0.69314718036912381649017333984375;
  ln_2_tail = 1.9082149292705878161E-10;
  { 1/19!, 1/17!, ... 1/3! }
  sinh_terms = (# 8.2206352466243297170E-18, 2.8114572543455207632E-15, 7.6471637318198164759E-13,
    1.6059043836821614599E-10, 2.5052108385441718775E-8, 2.7557319223985890653E-6,
    1.9841269841269841270E-4, 8.3333333333333333333E-3, 0.16666666666666666667
    #): array [1..9] of real;
  { From here on tanh is 1 to the last digit. }
  saturated = 20.2;

function tanh(x: real): real; extern 'P@TANH';

function small_sinh(x: real): real;
begin
  small_sinh := x + x * (x * x * polynomial(x * x, address(sinh_terms), size(sinh_terms)))
end;

{ exp(abs(x))/2, which exists where the exponential itself overflows. }
function half_exp(x: real): real;
begin
  if abs(x) > 175.366 then
    refuse(hyperbolic_error, '%t of a number beyond 175.366: %r', x, largest);
  half_exp := exp_of_sum(abs(x) - ln_2, -ln_2_tail)
end;

function sinh(x: real): real;
var
  half: real;
begin
  if abs(x) < 1.0 then sinh := small_sinh(x)
  else
  begin
    half := half_exp(x);
    sinh := with_sign_of(x, half - 0.25 / half)
  end
end;

function cosh(x: real): real;
var
  half: real;
begin
  if abs(x) < 1.0 then cosh := 1.0 + 2.0 * sqr(small_sinh(0.5 * x))
  else
  begin
    half := half_exp(x);
    cosh := half + 0.25 / half
  end
end;

{ Lambert's continued fraction: x / (1 + x*x / (3 + x*x / (5 + ...))). }
function small_tanh(x: real): real;
var
  rest, odd_number: real;
begin
  rest := 0.0;
  odd_number := 19.0;
  repeat
    rest := x * x / (odd_number + rest);
    odd_number := odd_number - 2.0
  until odd_number = 1.0;
  small_tanh := x - x * rest / (1.0 + rest)
end;

function tanh(x: real): real;
begin
  if abs(x) < 1.0 then tanh := small_tanh(x)
  else if abs(x) < saturated then tanh := with_sign_of(x, 1.0 - 2.0 / (exp(2.0 * abs(x)) + 1.0))
  else tanh := with_sign_of(x, 1.0)
end;
