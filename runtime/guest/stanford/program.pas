{ What a Stanford Pascal program learns from the system and tells it: osparm, clock and exit. }
program stanford;

{$I anchor.inc}
{$I system.inc}
{$I heap.inc}

const
  declared_parm_length = 64;

function time_left: integer; extern 'P@LEFT';
procedure set_return_code(code: integer); extern 'P@SETCC';
procedure end_program; extern 'P@END';

function parm_record: integer; extern 'P@OSPARM';
function clock_in(unit: integer): integer; extern 'P@CLOCKU';
procedure exit_with(code: integer); extern 'P@EXIT';
function hexadecimal_exponent(x: real): integer; extern 'P@EXPO16';

{ A dynamic variable with the length and the characters of the PARM, or nil if that is empty. }
function parm_record: integer;
var
  start, room, n: integer;
begin
  start := 0;
  if own_parm_length > 0 then
  begin
    room := greatest(own_parm_length, declared_parm_length);
    start := allocate(bitand(size(integer) + room + 7, -8));
    words[start] := own_parm_length;
    fill(start + size(integer), room, blank_code);
    for n := 0 to own_parm_length - 1 do
      bytes[start + size(integer) + n] := program_code(chr(bytes[own_parm + n]))
  end;
  parm_record := start
end;

{ Milliseconds, or timer units if the argument is positive. }
function clock_in(unit: integer): integer;
begin
  if unit > 0 then clock_in := interval - time_left else clock_in := milliseconds
end;

procedure exit_with(code: integer);
begin
  set_return_code(code);
  end_program
end;

function hexadecimal_exponent(x: real): integer;
const
  characteristic_bits = 16#7F;
  excess = 64;
begin
  hexadecimal_exponent := bitand(bytes[address(x)], characteristic_bits) - excess
end;
