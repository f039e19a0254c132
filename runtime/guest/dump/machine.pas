{ The part of the dump that speaks of the machine: PSW, registers, storage. }
program machine;

{$I anchor.inc}
{$I dialects.inc}
{$I lines.inc}
{$I tables.inc}
{$I dump.inc}

const
  storage_line = 32;

function interruption_name(code: integer): literal;
begin
  case code of
    1: interruption_name := 'operation';
    2: interruption_name := 'privileged operation';
    3: interruption_name := 'execute';
    4: interruption_name := 'protection';
    5: interruption_name := 'addressing';
    6: interruption_name := 'specification';
    7: interruption_name := 'data';
    8: interruption_name := 'fixed-point overflow';
    9: interruption_name := 'fixed-point divide';
    10: interruption_name := 'decimal overflow';
    11: interruption_name := 'decimal divide';
    12: interruption_name := 'exponent overflow';
    13: interruption_name := 'exponent underflow';
    15: interruption_name := 'floating-point divide';
    otherwise interruption_name := 'unknown'
  end
end;

procedure print_words(var l: line; start, count: integer);
var
  n: integer;
begin
  tab_to(l, 9);
  for n := 0 to count - 1 do
  begin
    add_char(l, ' ');
    add_hex(l, words[start + 4 * n], 8)
  end;
  print(l)
end;

procedure print_storage_around(instruction: integer);
var
  l: line;
  n, start: integer;
begin
  l.length := 0;
  for n := -1 to 1 do
  begin
    start := bitand(instruction, -storage_line) + n * storage_line;
    add_text(l, '  ');
    add_hex(l, start, 6);
    print_words(l, start, storage_line div 4)
  end
end;

procedure print_machine_state(var cause: fault; var a: activation);
var
  l: line;
  is_compiled: boolean;
begin
  is_compiled := a.place.is_known and (a.floats <> 0) and (a.place.visible_scopes > 0);
  l.length := 0;
  print(l);
  add_text(l, 'Program interruption ');
  add_integer(l, bitand(cause.psw[0], 16#7F));
  add_text(l, ' (');
  add_text(l, interruption_name(bitand(cause.psw[0], 16#7F)));
  add_text(l, ') at ');
  add_hex(l, interrupted_instruction(cause), 6);
  if is_compiled then add_text(l, ', in compiled code')
  else if foreign_frame <> 0 then add_text(l, ', in an external routine')
  else if a.place.is_known and (a.floats <> 0) then add_text(l, ', in the run-time library');
  print(l);
  add_text(l, '  PSW');
  print_words(l, address(cause.psw), 2);
  add_text(l, '  R0-R7');
  print_words(l, address(cause.registers[0]), 8);
  add_text(l, '  R8-R15');
  print_words(l, address(cause.registers[8]), 8);
  add_text(l, '  F0-F6');
  print_words(l, address(cause.floats), 8);
  if is_compiled then print_storage_around(interrupted_instruction(cause))
end;
