{ The OCT and HEX output of CDC Pascal: a word's bits, with as many digits as the field takes. }
program radix;

{$I anchor.inc}
{$I files.inc}
{$I system.inc}
{$I text.inc}

procedure write_octal(var f: file_variable; n, width: integer); extern 'P@WROCT';
procedure write_hexadecimal(var f: file_variable; n, width: integer); extern 'P@WRHEX';

{ Zeros fill the field up to the digits of a whole word, and blanks beyond. }
procedure write_bits(var f: file_variable; n, width, digit_bits: integer);
var
  most, count, place, digit: integer;
begin
  most := (32 + digit_bits - 1) div digit_bits;
  count := greatest(1, least(width, most));
  while (count < most) and (shiftright(n, count * digit_bits) <> 0) do count := count + 1;
  pad(f, count, width);
  for place := count - 1 downto 0 do
  begin
    digit := bitand(shiftright(n, place * digit_bits), shiftleft(1, digit_bits) - 1);
    if digit < 10 then emit(f, zero_code + digit) else emit(f, program_code('A') + digit - 10)
  end
end;

procedure write_octal(var f: file_variable; n, width: integer);
begin
  write_bits(f, n, width, 3)
end;

procedure write_hexadecimal(var f: file_variable; n, width: integer);
begin
  write_bits(f, n, width, 4)
end;
