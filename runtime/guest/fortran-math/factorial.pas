{ The gamma function and its logarithm: by recurrence from a series about 2, or by Stirling's. }
program factorial;

{$I extended.inc}
{$I functions.inc}

const
  { (-1)**k * (zeta(k) - 1) / k for k from 27 down to 2, then 1 less Euler's constant. }
  zeta_terms = (# -2.7595228851242331452E-10, 5.7313672416788620133E-10, -1.1921401405860912074E-9,
    2.4836745438024783172E-9, -5.1834750419700466551E-9, 1.0838659214896954091E-8,
    -2.2711094608943164910E-8, 4.7698101693639805658E-8, -1.0043224823968099609E-7,
    2.1207184805554665869E-7, -4.4924691987645660433E-7, 9.5514121304074198329E-7,
    -2.0392157538013662368E-6, 4.3748667899074878042E-6, -9.4394882752683959040E-6,
    2.0507212775670691553E-5, -4.4926236738133141700E-5, 9.9457512781808533715E-5,
    -2.2315475845357937976E-4, 5.0966952474304242234E-4, -1.1927539117032609771E-3,
    2.8905103307415232858E-3, -7.3855510286739852663E-3, 0.020580808427784547879,
    -0.067352301053198095133, 0.32246703342411321824, 0.42278433509846713939
    #): array [1..27] of real;
  { B(n) / (n * (n-1)) for the Bernoulli numbers B(20), B(18), ... B(2). }
  stirling_terms = (# -1.3924322169059011164, 0.17964437236883057316, -0.029550653594771241830,
    6.4102564102564102564E-3, -1.9175269175269175269E-3, 8.4175084175084175084E-4,
    -5.9523809523809523810E-4, 7.9365079365079365079E-4, -2.7777777777777777778E-3,
    0.083333333333333333333 #): array [1..10] of real;
  ln_root_two_pi = 0.91893853320467274178;
  stirling_from = 8.0;
  { The gamma of a whole number up to this one fits a real exactly. }
  last_exact = 23.0;
  { From here on only the first term of Stirling's series counts. }
  vast = 1E20;

function gamma(x: real): real; extern 'P@GAMMA';
function ln_gamma(x: real): real; extern 'P@LGAMMA';

{ ln(gamma(2 + z)), for z within 1/2 of zero. }
function about_two(z: real): real;
begin
  about_two := z * polynomial(z, address(zeta_terms), size(zeta_terms))
end;

{ Finds z so that gamma(x) is gamma(2 + z) times the result, or below 1.5 divided by it. }
function recurrence(x: real; var z: real): real;
var
  product: real;
begin
  if x < 0.5 then
  begin
    z := x;
    product := x + x * x
  end
  else if x < 1.5 then
  begin
    z := x - 1.0;
    product := x
  end
  else
  begin
    product := 1.0;
    while x >= 2.5 do
    begin
      x := x - 1.0;
      product := product * x
    end;
    z := x - 2.0
  end;
  recurrence := product
end;

{ ln(gamma(x)), with a tail. }
function stirling(x: real; var tail: real): real;
var
  power, series, sum: real;
begin
  power := times_ln(x, x - 0.5, tail);
  series := ln_root_two_pi + polynomial(1.0 / (x * x), address(stirling_terms),
    size(stirling_terms)) / x;
  sum := power - x + series;
  tail := tail + (power - sum - x + series);
  stirling := sum
end;

function gamma(x: real): real;
var
  product, z, head, tail: real;
begin
  if x < least_divisor then refuse(gamma_error, '%t of a number below 1.382E-76: %r', x, largest);
  if x > 57.5744 then refuse(gamma_error, '%t of a number above 57.5744: %r', x, largest);
  if (x < stirling_from) or (x <= last_exact) and (trunc(x) = x) then
  begin
    product := recurrence(x, z);
    if x < 1.5 then gamma := exp(about_two(z)) / product else gamma := exp(about_two(z)) * product
  end
  else
  begin
    head := stirling(x, tail);
    gamma := exp_of_sum(head, tail)
  end
end;

function ln_gamma(x: real): real;
var
  logarithm, z, head, tail: real;
begin
  if x <= 0.0 then refuse(log_gamma_error, '%t of a number that is not positive: %r', x, largest);
  if x > 4.2937E73 then refuse(log_gamma_error, '%t of a number above 4.2937E73: %r', x, largest);
  if x < stirling_from then
  begin
    logarithm := ln(recurrence(x, z));
    if x < 1.5 then ln_gamma := about_two(z) - logarithm else ln_gamma := about_two(z) + logarithm
  end
  else if x < vast then
  begin
    head := stirling(x, tail);
    ln_gamma := rounded_sum(head, tail)
  end
  else ln_gamma := x * (ln(x) - 1.0)
end;
