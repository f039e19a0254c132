{ Set operations that take a loop. Element 0 is the leftmost bit. }
program sets;

const
  ones_in_nibble =
    (# 0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4 #): packed array [0..15] of 0..255;

function cardinality(bits, length: integer): integer; extern 'P@CARD';
procedure include_range(bits, low, high: integer); extern 'P@SPAN';
{ The least member that is not below from, or -1. }
function next_member(bits, length, from: integer): integer; extern 'P@MEMBER';

function cardinality(bits, length: integer): integer;
var
  at, count: integer;
begin
  count := 0;
  for at := bits to bits + length - 1 do
    if bytes[at] <> 0 then
      count := count + ones_in_nibble[shiftright(bytes[at], 4)]
        + ones_in_nibble[bitand(bytes[at], 15)];
  cardinality := count
end;

procedure include_range(bits, low, high: integer);
var
  at, last, mask: integer;
begin
  if low <= high then
  begin
    last := bits + shiftright(high, 3);
    mask := shiftright(16#FF, bitand(low, 7));
    for at := bits + shiftright(low, 3) to last - 1 do
    begin
      bytes[at] := bitor(bytes[at], mask);
      mask := 16#FF
    end;
    bytes[last] := bitor(bytes[last], bitand(mask, shiftright(16#FF80, bitand(high, 7))))
  end
end;

function next_member(bits, length, from: integer): integer;
var
  limit, rest: integer;
begin
  limit := 8 * length;
  rest := 0;
  while (rest = 0) and (from < limit) do
  begin
    rest := shiftleft(bytes[bits + shiftright(from, 3)], 24 + bitand(from, 7));
    if rest = 0 then from := bitor(from, 7) + 1
  end;
  if rest = 0 then from := -1;
  while rest > 0 do
  begin
    rest := shiftleft(rest, 1);
    from := from + 1
  end;
  next_member := from
end;
