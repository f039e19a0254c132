{ The calls by which a program handles its errors. Each routine takes an argument list. }
program foption;

{$I fortran.inc}
{$I dialects.inc}
{$I lines.inc}
{$I tables.inc}
{$I dump.inc}

const
  first_error = 207;
  last_error = 301;
  unlimited = 255;
  { Its sixth argument is no range. }
  end_of_record_error = 212;
  entry_length = 8;

{ The address of the byte that tells how often the error may yet be passed over. }
function allowance(error_number: integer): integer; extern 'P@FALLOW';
procedure open_printer; extern 'P@FPRINT';

procedure set_options(list: integer); extern 'P@FOSET';
procedure save_entry(list: integer); extern 'P@FOSAVE';
procedure store_entry(list: integer); extern 'P@FOSTOR';
procedure trace(list: integer); extern 'P@FOTRAC';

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

function error_in(list: integer): integer;
begin
  if (argument(list, 1) < first_error) or (argument(list, 1) > last_error) then
    fail('there is no error number %i', argument(list, 1), 0);
  error_in := argument(list, 1)
end;

{ ERRSET(error, occurrences, messages, traceback, exit, last error): the last occurrence ends the
  program. }
procedure set_options(list: integer);
var
  first, last, occurrences, n: integer;
begin
  first := error_in(list);
  last := first;
  if first <> end_of_record_error then
    last := least(greatest(first, argument(list, 6)), last_error);
  if (argument(list, 5) <> 0) and (argument(list, 5) <> 1) then
    fail('an exit routine for an error is not supported', 0, 0);
  occurrences := argument(list, 2);
  if occurrences > 0 then
    for n := first to last do bytes[allowance(n)] := least(occurrences - 1, unlimited)
end;

procedure save_entry(list: integer);
var
  entry: integer;
begin
  entry := bitand(words[list + 4], address_bits);
  fill(entry, entry_length, 0);
  bytes[entry] := bytes[allowance(error_in(list))]
end;

procedure store_entry(list: integer);
begin
  bytes[allowance(error_in(list))] := bytes[bitand(words[list + 4], address_bits)]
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
