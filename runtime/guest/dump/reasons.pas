{ Says in words why the program was stopped. }
program explain;

{$I anchor.inc}
{$I files.inc}
{$I dialects.inc}
{$I lines.inc}
{$I tables.inc}
{$I dump.inc}

const
  argument_digits = 16;

function interruption_message(code: integer): literal;
begin
  case code of
    4, 5: interruption_message := 'storage is addressed through a bad pointer or index';
    8: interruption_message := 'integer overflow';
    9: interruption_message := 'integer division by zero, or its quotient overflows';
    12: interruption_message := 'real overflow';
    13: interruption_message := 'real underflow';
    15: interruption_message := 'real division by zero';
    7, 10, 11: interruption_message := 'decimal arithmetic failed';
    otherwise interruption_message := 'an invalid instruction is executed'
  end
end;

procedure add_system_name(var l: line; var name: system_name);
var
  n: integer;
begin
  for n := 1 to size(name) do
    if name[n] <> ' ' then add_char(l, name[n])
end;

procedure add_given_name(var l: line; var name: given_name);
begin
  add_system_name(l, name.dd);
  if name.member[1] <> ' ' then
  begin
    add_char(l, '(');
    add_system_name(l, name.member);
    add_char(l, ')')
  end
end;

procedure add_file(var l: line; var f: file_variable; with_line: boolean);
begin
  if with_line then
  begin
    add_text(l, 'line ');
    add_integer(l, f.lines_read + 1);
    add_text(l, ' of the file ')
  end;
  if f.is_named then add_given_name(l, f.name)
  else add_text(l, literal(address(f.description^.kind) + 4))
end;

{ The message is in register 1 and its arguments follow, as FAIL got them. }
procedure add_library_message(var l: line; var cause: fault);
var
  at, last, register, argument: integer;
begin
  at := bitand(cause.registers[1], address_bits);
  last := at + bytes[at];
  register := 2;
  while at < last do
  begin
    at := at + 1;
    if chr(bytes[at]) <> '%' then add_char(l, chr(bytes[at]))
    else
    begin
      at := at + 1;
      argument := cause.registers[register];
      register := register + 1;
      case chr(bytes[at]) of
        'i': add_integer(l, argument);
        'c': add_quoted(l, chr(argument), argument);
        't': add_text(l, literal(argument));
        'f', 'l': add_file(l, file_pointer(argument)^, chr(bytes[at]) = 'l');
        'r': add_real(l, cause.floats[1], argument_digits)
      end
    end
  end
end;

{ Once a FORTRAN routine has used its return address, it flags it and makes it odd. }
function is_second_return(var cause: fault): boolean;
const
  specification = 6;
  used_return = 16#FF000001;
begin
  is_second_return := (bitand(cause.psw[0], 16#7F) = specification)
    and (bitand(cause.registers[14], used_return) = used_return)
end;

{ Whether the task has the completion code S222 while it still runs. }
function is_cancelled: boolean;
const
  cvt_pointer = 16;
  current_tcb = 4;
  completion_code = 16;
  cancelled = 16#222000;
begin
  is_cancelled :=
    words[words[words[words[cvt_pointer]] + current_tcb] + completion_code] = cancelled
end;

procedure add_reason(var l: line; var cause: fault);
begin
  { An interrupt also makes the read fail that was waiting. }
  if (cause.kind in [by_library, by_time, by_timer_exit, by_stack_limit]) and is_cancelled then
    add_text(l, 'the program is interrupted')
  else
    case cause.kind of
      by_check:
        if main_program <> nil then add_failed_check(l, cause)
        else add_text(l, 'stack overflow in the run-time library');
      by_library: add_library_message(l, cause);
      by_halt: add_text(l, 'halt');
      by_time, by_timer_exit, by_stack_limit: add_text(l, 'the time limit is reached');
      by_interruption:
        if is_second_return(cause) then
          add_text(l, 'a subprogram returns twice from one call: FORTRAN has no recursion')
        else add_text(l, interruption_message(bitand(cause.psw[0], 16#7F)))
    end
end;
