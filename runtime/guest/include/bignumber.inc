{ Fixed-point numbers that hold any real exactly. }

const
  limb_bits = 16;
  limb_mask = 16#FFFF;
  { The largest power of ten that can multiply a limb. }
  group = 10000;
  group_digits = 4;

type
  { The sum of limbs[i] * 65536**i, for i from low to high. }
  big_number = record
    low, high: integer;
    limbs: array [-84..60] of integer
  end;

{ Multiplies by at most a group, adds to the lowest limb, and returns what overflows the highest. }
function carry_from(var n: big_number; factor, carry: integer): integer;
var
  i: integer;
begin
  for i := n.low to n.high do
  begin
    carry := n.limbs[i] * factor + carry;
    n.limbs[i] := bitand(carry, limb_mask);
    carry := shiftright(carry, limb_bits)
  end;
  carry_from := carry
end;

procedure multiply(var n: big_number; factor, addend: integer);
var
  carry: integer;
begin
  carry := carry_from(n, factor, addend);
  if carry <> 0 then
  begin
    n.high := n.high + 1;
    n.limbs[n.high] := carry
  end
end;

{ Divides the limbs from lowest up by at most a group, and returns the remainder. }
function remainder_from(var n: big_number; lowest, divisor: integer): integer;
var
  i, rest: integer;
begin
  rest := 0;
  for i := n.high downto lowest do
  begin
    rest := shiftleft(rest, limb_bits) + n.limbs[i];
    n.limbs[i] := rest div divisor;
    rest := rest mod divisor
  end;
  if n.limbs[n.high] = 0 then n.high := n.high - 1;
  remainder_from := rest
end;

procedure extend_down_to(var n: big_number; lowest: integer);
begin
  while n.low > lowest do
  begin
    n.low := n.low - 1;
    n.limbs[n.low] := 0
  end
end;
