{ The calls by which a program handles its errors. Each routine takes an argument list. }
program foption;

{$I fortran.inc}
{$I dialects.inc}
{$I lines.inc}
{$I tables.inc}
{$I dump.inc}
{$I errors.inc}
{$I monitor.inc}

const
  { A count beyond this has no limit. }
  largest_count = 255;
  { Its sixth argument is no range. }
  end_of_record_error = 212;
  without_traceback = 1;
  with_traceback = 2;

procedure catch_underflow; extern 'P@FUNDER';

procedure set_options(list: integer); extern 'P@FOSET';
procedure save_entry(list: integer); extern 'P@FOSAVE';
procedure store_entry(list: integer); extern 'P@FOSTOR';
procedure trace(list: integer); extern 'P@FOTRAC';
procedure monitor_error(list: integer); extern 'P@FOMON';

{ 0 for one that is left out. }
function argument(list, number: integer): integer;
begin
  while (number > 1) and (words[list] >= 0) do
  begin
    list := list + 4;
    number := number - 1
  end;
  if number = 1 then argument := words[bitand(words[list], address_bits)] else argument := 0
end;

function error_in(list, number: integer): integer;
begin
  if (argument(list, number) < first_error) or (argument(list, number) > last_error) then
    fail('there is no error number %i', argument(list, number), 0);
  error_in := argument(list, number)
end;

procedure set_flag(var option: option_entry; flag: integer; is_on: boolean);
begin
  option.flags := bitand(option.flags, -1 - flag) + flag * ord(is_on)
end;

{ An argument of 0 changes nothing. }
procedure set_option(var option: option_entry; list: integer);
var
  fatal, messages, traceback: integer;
begin
  fatal := argument(list, 2);
  if fatal > largest_count then option.fatal := 0 else if fatal > 0 then option.fatal := fatal;
  messages := argument(list, 3);
  if messages <> 0 then
  begin
    option.messages := least(greatest(messages, 0), largest_count);
    set_flag(option, logs_always, messages > largest_count)
  end;
  traceback := argument(list, 4);
  if (traceback = without_traceback) or (traceback = with_traceback) then
    set_flag(option, has_traceback, traceback = with_traceback);
  if argument(list, 5) <> 0 then option.exit_routine := bitand(argument(list, 5), address_bits)
end;

{ ERRSET(error, occurrences, messages, traceback, exit, last error). An underflow is no interruption
  until the program wants something done about one. }
procedure set_options(list: integer);
var
  first, last, error: integer;
begin
  first := error_in(list, 1);
  last := first;
  if first <> end_of_record_error then
    last := least(greatest(first, argument(list, 6)), last_error);
  for error := first to last do
  begin
    name_error(error);
    set_option(option_of(error)^, list)
  end;
  if (first <= underflow_error) and (underflow_error <= last) then
    with option_of(underflow_error)^ do
      if (fatal > 0) or (argument(list, 3) > 0) or (exit_routine <> no_exit) then catch_underflow
end;

{ The entry of an error that nothing has named shows that its first occurrence is fatal. }
procedure save_entry(list: integer);
var
  option: option_entry;
begin
  if is_handled(error_in(list, 1)) then option := option_of(error_in(list, 1))^
  else
  begin
    fill(address(option), size(option), 0);
    option.fatal := 1;
    option.flags := is_modifiable;
    option.exit_routine := no_exit
  end;
  option.count := bitand(option.occurrences, largest_count);
  set_flag(option, counts_beyond_255, option.occurrences > largest_count);
  move(address(option), bitand(words[list + 4], address_bits), option_length)
end;

{ An entry that the program has made or changed itself names the error too. }
procedure store_entry(list: integer);
var
  option: option_pointer;
begin
  option := option_of(error_in(list, 1));
  move(bitand(words[list + 4], address_bits), integer(option), option_length);
  with option^ do
  begin
    occurrences := count + (largest_count + 1) * ord(bitand(flags, counts_beyond_255) <> 0);
    if fatal <> 1 then set_flag(option^, is_named, true)
  end
end;

{ ERRMON(message, return code, error, data...) reports an error of the program's own. The message
  is a word with the length, and then the text. The exit routine gets the rest of the list. }
procedure monitor_error(list: integer);
var
  error, return_code: integer;
  l: line;
begin
  error := error_in(list, 3);
  l.length := least(greatest(argument(list, 1), 0), line_capacity);
  move(bitand(words[list], address_bits) + 4, address(l.characters), l.length);
  name_error(error);
  if not survives(error, '%t', address(l.characters) - 1, 0, 0, 0.0) then
    fail('error %i: %t', error, address(l.characters) - 1);
  return_code := bitand(words[list + 4], address_bits);
  words[return_code] := 1;
  if not calls_exit(option_of(error)^.exit_routine, list + 4, foreign_frame) then
    words[return_code] := 0
end;

procedure trace(list: integer);
var
  here: fault;
begin
  here.registers[frame_register] := stack_top;
  open_printer;
  if begin_report then print_foreign_routines(here);
  flush_output
end;
