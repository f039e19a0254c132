{ The error monitor: counts the errors that a program goes on after, reports them, and calls their
  exit routines. }
program monitor;

{$I fortran.inc}
{$I dialects.inc}
{$I lines.inc}
{$I tables.inc}
{$I dump.inc}
{$I errors.inc}
{$I monitor.inc}

const
  standard_fatal = 10;
  standard_messages = 5;
  longest_parm = 100;
  upper_case_bit = 16#40;

{ The argument list that the main program was given, or 0. }
function parm_list: integer; extern 'P@FPARM';
procedure add_file_name(var l: line; name: literal); extern 'P@ADDF';

procedure log_totals; extern 'P@FTOTAL';

{ Whether the characters from first up to limit are the word, in either letter case. }
function spells(first, limit: integer; word: literal): boolean;
var
  at: integer;
begin
  at := first;
  if limit - first = bytes[integer(word)] then
    while (at < limit)
      and (bitor(bytes[at], upper_case_bit) = bytes[integer(word) + 1 + at - first]) do at := at + 1;
  spells := (at = limit) and (at > first)
end;

{ The rest of the PARM is the program's own, so nothing in it is wrong. }
function parm_has(word: literal): boolean;
var
  list, parm, first, limit, at: integer;
begin
  parm_has := false;
  list := bitand(parm_list, address_bits);
  if (list <> 0) and (words[list] < 0) then
  begin
    parm := bitand(words[list], address_bits);
    first := parm + 2;
    limit := first + least(halves[parm], longest_parm);
    for at := first to limit do
      if (at = limit) or (chr(bytes[at]) = ',') then
      begin
        if spells(first, at, word) then parm_has := true;
        first := at + 1
      end
  end
end;

function option_of(error: integer): option_pointer;
var
  length: integer;
begin
  if option_table = 0 then
  begin
    length := (last_error - first_error + 1) * size(option_entry);
    option_table := get_storage(length);
    if option_table = 0 then fail('no storage is left for the options of error %i', error, 0);
    fill(option_table, length, 0)
  end;
  option_of := option_pointer(option_table + (error - first_error) * size(option_entry))
end;

procedure name_error(error: integer);
begin
  with option_of(error)^ do
    if bitand(flags, is_named) = 0 then
    begin
      if (error = underflow_error) or (error = bad_digit_error) then fatal := 0
      else fatal := standard_fatal;
      messages := standard_messages;
      flags := is_modifiable + is_named;
      exit_routine := no_exit
    end
end;

function is_handled(error: integer): boolean;
begin
  if (option_table <> 0) and (bitand(option_of(error)^.flags, is_named) <> 0) then
    is_handled := true
  else if parm_has('FIXUP') then
  begin
    name_error(error);
    is_handled := true
  end
  else is_handled := false
end;

procedure log_error(error: integer; var cause: fault);
var
  l: line;
  s: scope;
  line_number: integer;
begin
  s.name := literal(0);
  s.file_name := literal(0);
  find_foreign_culprit(cause, s, line_number);
  l.length := 0;
  if integer(s.file_name) <> 0 then
  begin
    add_file_name(l, s.file_name);
    add_char(l, ':');
    add_integer(l, line_number);
    add_text(l, ': ')
  end;
  add_text(l, 'error ');
  add_integer(l, error);
  add_text(l, ' passed over');
  if integer(s.name) <> 0 then
  begin
    add_text(l, ' in ');
    add_name(l, s.name)
  end;
  add_text(l, ': ');
  add_reason(l, cause);
  log(address(l.characters), l.length)
end;

procedure print_error(error: integer; var cause: fault);
var
  l: line;
begin
  open_printer;
  if begin_report then
  begin
    l.length := 0;
    print(l);
    add_text(l, 'Error ');
    add_integer(l, error);
    add_text(l, ': ');
    add_reason(l, cause);
    print(l);
    print_foreign_routines(cause)
  end;
  flush_output
end;

function survives_fault(error: integer; var cause: fault): boolean;
begin
  survives_fault := false;
  if is_handled(error) then
    with option_of(error)^ do
    begin
      if occurrences < maxint then occurrences := occurrences + 1;
      if (fatal = 0) or (occurrences < fatal) then
      begin
        survives_fault := true;
        if (occurrences <= messages) or (bitand(flags, logs_always) <> 0) then
        begin
          log_error(error, cause);
          if bitand(flags, has_traceback) <> 0 then print_error(error, cause)
        end
      end
    end
end;

function survives(error: integer; what: literal; first, second, third: integer; x: real): boolean;
var
  cause: fault;
begin
  fill(address(cause), size(cause), 0);
  cause.kind := by_library;
  cause.registers[1] := integer(what);
  cause.registers[2] := first;
  cause.registers[3] := second;
  cause.registers[4] := third;
  cause.registers[frame_register] := stack_top;
  cause.floats[1] := x;
  survives := survives_fault(error, cause)
end;

function is_corrected(error, first, second, back: integer): boolean;
var
  list: array [1..4] of integer;
  return_code, number, last: integer;
begin
  number := error;
  list[1] := address(return_code);
  list[2] := address(number);
  list[3] := first;
  list[4] := second;
  last := 3 + ord(second <> 0);
  list[last] := list[last] + last_argument;
  return_code := 1;
  is_corrected := calls_exit(option_of(error)^.exit_routine, address(list), back)
    and (return_code <> 0)
end;

{ At the end of the program, for each error whose messages ran out. }
procedure log_totals;
var
  error: integer;
  l: line;
begin
  if option_table <> 0 then
    for error := first_error to last_error do
      with option_of(error)^ do
        if (messages > 0) and (occurrences > messages) and (bitand(flags, logs_always) = 0) then
        begin
          l.length := 0;
          add_text(l, 'error ');
          add_integer(l, error);
          add_text(l, ' occurred ');
          add_integer(l, occurrences);
          add_text(l, ' times');
          log(address(l.characters), l.length)
        end
end;
