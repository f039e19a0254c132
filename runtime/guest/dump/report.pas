{ The end of a program that has failed: one line in the job log, and the post-mortem dump. }
program failure;

{$I anchor.inc}
{$I dialects.inc}
{$I system.inc}
{$I lines.inc}
{$I tables.inc}
{$I dump.inc}
{$I callback.inc}

const
  failed = 8;

{ Linked in with the start of Pascal. }
procedure write_summary; weak 'P@SUMMAR';

{ For a main program that is not Pascal. }
procedure open_fortran_printer; weak 'P@FPRINT';
procedure quit_fortran(return_code: integer); weak 'P@FQUIT';

procedure report(var cause: fault); extern 'P@REPORT';
procedure add_file_name(var l: line; name: literal); extern 'P@ADDF';

{ Without its folders. }
procedure add_file_name(var l: line; name: literal);
var
  first, last, at: integer;
begin
  last := integer(name) + bytes[integer(name)];
  first := last;
  while (first > integer(name)) and (chr(bytes[first]) <> '/') do first := first - 1;
  for at := first + 1 to last do add_char(l, chr(bytes[at]))
end;

procedure log_fault(var cause: fault; var a: activation; is_placed: boolean);
var
  l: line;
  s: scope;
  line_number: integer;
begin
  l.length := 0;
  if not (is_placed and first_visible(a, s, line_number)) then
  begin
    s.name := literal(0);
    s.file_name := literal(0)
  end;
  if (foreign_frame <> 0) and (stage = reporting) then find_foreign_culprit(cause, s, line_number);
  if integer(s.file_name) <> 0 then
  begin
    add_file_name(l, s.file_name);
    add_char(l, ':');
    add_integer(l, line_number);
    add_text(l, ': ')
  end;
  if cause.kind = by_halt then add_text(l, 'halt') else add_text(l, 'run-time error');
  if integer(s.name) <> 0 then
  begin
    add_text(l, ' in ');
    if foreign_frame <> 0 then add_name(l, s.name) else add_text(l, s.name)
  end;
  if cause.kind <> by_halt then
  begin
    add_text(l, ': ');
    add_reason(l, cause)
  end;
  log(address(l.characters), l.length)
end;

procedure print_heading(var cause: fault);
var
  l: line;
begin
  l.length := 0;
  print(l);
  if main_program = nil then add_text(l, 'FORTRAN') else add_text(l, 'Pascal');
  add_text(l, ' termination log');
  print(l);
  if main_program = nil then add_char(l, '-');
  add_text(l, '----------------------');
  print(l);
  if cause.kind = by_halt then add_text(l, 'The program called ') else add_text(l, 'Error: ');
  add_reason(l, cause);
  print(l)
end;

procedure print_steps;
var
  l: line;
begin
  l.length := 0;
  print(l);
  add_integer(l, steps);
  add_text(l, ' steps');
  print(l)
end;

procedure print_dump(var cause: fault; var a: activation; is_placed: boolean);
begin
  print_heading(cause);
  if (cause.kind = by_interruption) and not (dialect in hides_machine) then
    print_machine_state(cause, a);
  if foreign_frame <> 0 then print_foreign_routines(cause);
  if is_placed then print_traceback(a)
  else if has_pascal_caller(foreign_frame) then print_lost_trace;
  if dialect in counts_steps then print_steps
end;

{ A fault in the dump abandons it, and one in closing the files abandons that. }
procedure report(var cause: fault);
var
  a: activation;
  is_placed: boolean;
begin
  return_code := failed;
  if (timer = timer_expired) and (cause.kind = by_check) then cause.kind := by_stack_limit;
  timer := timer_off;
  if stage = running then
  begin
    stage := reporting;
    a.place.is_known := false;
    is_placed := has_pascal_caller(foreign_frame) and innermost(cause, a);
    log_fault(cause, a, is_placed);
    if wants_summary then write_summary;
    if main_program = nil then open_fortran_printer;
    if begin_report then print_dump(cause, a, is_placed)
  end
  else if stage <> giving_up then
  begin
    stage := succ(stage);
    log_fault(cause, a, false)
  end;
  if main_program = nil then quit_fortran(failed)
end;
