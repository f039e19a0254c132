{ The error function and its complement. }
program gaussian;

{$I extended.inc}
{$I functions.inc}

const
  { 2/sqrt(pi) * (-1)**n / (n! * (2n+1)) for n from 18 down to 0, the last less 1. }
  erf_terms = (# 4.7633480405150681197E-18, -9.0639708428086724792E-17, 1.6342614095367151894E-15,
    -2.7835162072109213549E-14, 4.4632242632864773449E-13, -6.7113668551641103779E-12,
    9.4227590646504109706E-11, -1.2290555301717927353E-9, 1.4807192815879217240E-8,
    -1.6365844691234924317E-7, 1.6462114365889247402E-6, -1.4925650358406250977E-5,
    1.2055332981789664251E-4, -8.5483270234508528325E-4, 5.2239776254421878421E-3,
    -0.026866170645131251759, 0.11283791670955125739, -0.37612638903183752463,
    0.12837916709551257390 #): array [0..18] of real;
  last_node = 12;
  { exp(-k*k/4)/pi, halved for k = 0. }
  weights = (# 0.15915494309189533577, 0.24789998861930593239, 0.11709966304863832138,
    0.033549615174146831251, 5.8300489300563871846E-3, 6.1448263638567006100E-4,
    3.9282560692794872287E-5, 1.5231501724646621195E-6, 3.5821058656560366079E-8,
    5.1095995954515968222E-10, 4.4206698309835713188E-12, 2.3197546274792350761E-14,
    7.3832704809553458284E-17 #): array [0..last_node] of real;
  two_pi = 6.2831853071795864769;
  { From here on erfc underflows. }
  vanishing = 13.4;

function erf(x: real): real; extern 'P@ERF';
function erfc(x: real): real; extern 'P@ERFC';

function small_erf(x: real): real;
begin
  small_erf := x + x * polynomial(x * x, address(erf_terms), size(erf_terms))
end;

{ exp(-x*x), with all the digits of the square. }
function bell(x: real): real;
var
  square, left: real;
begin
  square := x * x;
  left := left_half(x);
  bell := exp_of_sum(-square, (square - left * left) - (x + left) * (x - left))
end;

{ erfc(x) is x/pi * exp(-x*x) times the integral of exp(-t*t) / (t*t + x*x) over all t. With a
  term for the poles, the trapezoidal rule in steps of 1/2 misses that by only exp(-4*pi*pi). }
function large_erfc(x: real): real;
var
  sum, node, poles: real;
  k: integer;
begin
  if x >= vanishing then large_erfc := 0.0
  else
  begin
    sum := 0.0;
    node := 0.5 * last_node;
    for k := last_node downto 0 do
    begin
      sum := sum + weights[k] / (node * node + x * x);
      node := node - 0.5
    end;
    if x < two_pi then poles := 2.0 / (exp(2.0 * two_pi * x) - 1.0) else poles := 0.0;
    large_erfc := x * sum * bell(x) - poles
  end
end;

function erf(x: real): real;
begin
  if abs(x) < 1.0 then erf := small_erf(x)
  else erf := with_sign_of(x, rounded_sum(1.0, -large_erfc(abs(x))))
end;

function erfc(x: real): real;
begin
  if x >= 1.0 then erfc := large_erfc(x) else erfc := 1.0 - erf(x)
end;
