{ What the routines behind the entries of functions.asm share. }

const
  largest_exponent = 174.673;
  { Below this a reciprocal overflows. }
  least_divisor = 1.382E-76;

{ End the program. The message starts with %t, for the name of the entry; then %r stands for x,
  or %i for n. }
procedure refuse_both(what: literal; n: integer; x: real); extern 'P@REFUSE';
procedure refuse(what: literal; x: real);
begin
  refuse_both(what, 0, x)
end;

procedure check_angle(x: real);
begin
  if abs(x) > 3.537E15 then refuse('%t of an angle beyond 3.537E15: %r', x)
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
