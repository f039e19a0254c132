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

function trap_message(trap: integer): literal;
begin
  case trap of
    stack_trap: trap_message := 'stack overflow: the stack has met the heap';
    index_trap: trap_message := 'array index out of range';
    subrange_trap: trap_message := 'value out of range';
    case_trap: trap_message := 'no case label for the selector';
    nil_trap: trap_message := 'the pointer is nil';
    pointer_trap: trap_message := 'the pointer is nil, undefined or points to no variable';
    member_trap: trap_message := 'set element out of range';
    set_trap: trap_message := 'the set has a member outside the base type';
    overflow_trap: trap_message := 'integer overflow';
    trunc_trap: trap_message := 'the real is too large for trunc or round';
    chr_trap: trap_message := 'argument of chr out of range';
    succ_trap: trap_message := 'succ or pred leaves the type';
    pack_trap: trap_message := 'index of pack or unpack out of range';
    modulus_trap: trap_message := 'mod by a number that is not positive';
    disposed_trap: trap_message := 'the pointer is undefined, or its variable was disposed of';
    undefined_trap: trap_message := 'an undefined value is used';
    inactive_variant_trap: trap_message := 'the field is not of the active variant';
    no_result_trap: trap_message := 'the function ends without a result';
    dispose_tags_trap: trap_message := 'dispose names other variants than new did';
    fixed_variant_trap: trap_message := 'the variant that new selected is changed';
    fixed_whole_trap: trap_message := 'a variable that new made with tags is used whole';
    disposed_in_use_trap: trap_message := 'dispose of a variable that is in use';
    buffer_in_use_trap: trap_message := 'a file is changed while its buffer variable is in use';
    conformant_trap: trap_message := 'bound of a conformant array out of range';
    variant_in_use_trap: trap_message := 'a variant is changed while one of its fields is in use';
    no_variant_trap: trap_message := 'the tag value has no variant';
    division_trap: trap_message := 'division by zero';
    control_changed_trap: trap_message := 'the control variable of a for statement is changed';
    component_trap: trap_message := 'a value in a file is outside its type';
    short_variable_trap:
      trap_message := 'the field is outside the variant that new allocated; give new no tags';
    otherwise trap_message := 'a check failed'
  end
end;

procedure add_failed_check(var l: line; var cause: fault);
var
  c: failed_check;
begin
  if not find_check(bitand(cause.registers[15], address_bits), c) then add_text(l, trap_message(0))
  else
  begin
    add_text(l, trap_message(c.trap));
    if c.register >= 0 then
    begin
      add_text(l, ': ');
      if is_undefined(cause.registers[c.register] + c.bias) then add_text(l, '<UNDEFINED>')
      else add_integer(l, cause.registers[c.register] + c.bias);
      if c.trap <> case_trap then
      begin
        add_text(l, ' is not in ');
        add_integer(l, c.low);
        add_text(l, '..');
        add_integer(l, c.high)
      end
    end
  end
end;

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
      by_check: add_failed_check(l, cause);
      by_library: add_library_message(l, cause);
      by_halt: add_text(l, 'halt');
      by_time, by_timer_exit, by_stack_limit: add_text(l, 'the time limit is reached');
      by_interruption:
        if is_second_return(cause) then
          add_text(l, 'a subprogram returns twice from one call: FORTRAN has no recursion')
        else add_text(l, interruption_message(bitand(cause.psw[0], 16#7F)))
    end
end;
