{ The end of a program that has failed: one line in the job log, and the post-mortem dump. }
program failure;

{$I anchor.inc}
{$I dialects.inc}
{$I system.inc}
{$I lines.inc}
{$I tables.inc}
{$I dump.inc}

const
  failed = 8;
  longest_log_line = 120;

procedure write_summary; extern 'P@SUMMAR';

procedure report(var cause: fault); extern 'P@REPORT';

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

procedure add_name(var l: line; name: literal);
begin
  add_text(l, name);
  while l.characters[l.length] = ' ' do l.length := l.length - 1
end;

procedure log_fault(var cause: fault; var a: activation; is_placed: boolean);
var
  l: line;
  s: scope;
  line_number: integer;
begin
  l.length := 0;
  is_placed := is_placed and first_visible(a, s, line_number);
  if is_placed then
  begin
    add_file_name(l, s.file_name);
    add_char(l, ':');
    add_integer(l, line_number);
    add_text(l, ': ')
  end;
  if cause.kind = by_halt then add_text(l, 'halt') else add_text(l, 'run-time error');
  if is_placed then
  begin
    add_text(l, ' in ');
    if foreign_frame <> 0 then add_name(l, foreign_routine(cause)) else add_text(l, s.name)
  end;
  if cause.kind <> by_halt then
  begin
    add_text(l, ': ');
    add_reason(l, cause)
  end;
  log(address(l.characters), least(l.length, longest_log_line))
end;

procedure print_foreign_routines(var cause: fault);
var
  l: line;
begin
  l.length := 0;
  print(l);
  add_text(l, 'In the external routine ');
  add_name(l, foreign_routine(cause));
  if integer(foreign_routine(cause)) <> integer(foreign_name) then
  begin
    add_text(l, ', by way of ');
    add_name(l, foreign_name)
  end;
  print(l)
end;

procedure print_heading(var cause: fault);
var
  l: line;
begin
  l.length := 0;
  print(l);
  add_text(l, 'Pascal termination log');
  print(l);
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
  if is_placed then print_traceback(a) else print_lost_trace;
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
    is_placed := innermost(cause, a);
    log_fault(cause, a, is_placed);
    if wants_summary then write_summary;
    if begin_report then print_dump(cause, a, is_placed)
  end
  else if stage <> giving_up then
  begin
    stage := succ(stage);
    log_fault(cause, a, false)
  end
end;
