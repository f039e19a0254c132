{ Walks from frame to frame, and prints the routines that were active. }
program walk;

{$I anchor.inc}
{$I dialects.inc}
{$I lines.inc}
{$I tables.inc}
{$I dump.inc}
{$I callback.inc}

const
  saved_registers = 8;
  first_kept_register = 6;
  least_frame = 48;
  last_memo = 7;

type
  progress = (under_way, complete, lost);

  { A deep recursion has few return addresses, and each takes long to look up. }
  walker = record
    a: activation;
    state: progress;
    { The frame of the callback that the last step has left, or 0. }
    crossed: integer;
    next_memo: integer;
    memos: array [0..last_memo] of code_place
  end;

function callback_return: integer; extern 'P@LIBBCK';

procedure restore(var a: activation; frame, first, last: integer);
var
  n: integer;
begin
  for n := first to last do
    a.registers[n] := words[frame + saved_registers + 4 * (n - first_kept_register)]
end;

function call_in(var a: activation): integer;
begin
  call_in := bitand(a.registers[return_register], address_bits) - 2
end;

function innermost(var cause: fault; var a: activation): boolean;
var
  c: failed_check;
begin
  a.registers := cause.registers;
  a.floats := address(cause.floats);
  a.frame_is_empty := false;
  a.place.is_known := false;
  if foreign_frame <> 0 then restore(a, foreign_frame, first_kept_register, return_register)
  else if cause.kind in [by_timer_exit, by_interruption] then
    locate(interrupted_instruction(cause), a.place)
  else if (cause.kind in [by_check, by_stack_limit])
    and find_check(bitand(cause.registers[15], address_bits), c) then
  begin
    locate(c.instruction, a.place);
    a.frame_is_empty := c.trap = stack_overflow_trap
  end;
  { The library's assembler routines keep register 14 and the frame. }
  if not a.place.is_known then
  begin
    a.floats := 0;
    locate(call_in(a), a.place)
  end;
  innermost := a.place.is_known
end;

procedure start_walk(var w: walker; var first: activation);
var
  n: integer;
begin
  w.a := first;
  w.state := under_way;
  w.next_memo := 0;
  for n := 0 to last_memo do w.memos[n].instruction := -maxint
end;

procedure recall(var w: walker; instruction: integer);
var
  n: integer;
begin
  n := last_memo;
  while (n >= 0) and (w.memos[n].instruction <> instruction) do n := n - 1;
  if n < 0 then
  begin
    n := w.next_memo;
    w.next_memo := (n + 1) mod (last_memo + 1);
    locate(instruction, w.memos[n])
  end;
  w.a.place := w.memos[n]
end;

{ An assembler routine that calls Pascal saves all registers and has the least frame. }
procedure assume_assembler_frame(var place: code_place);
begin
  place.state := has_saved_registers + has_frame;
  place.frame_length := least_frame;
  place.first_saved := first_kept_register;
  place.last_saved := return_register
end;

{ Passes over the FORTRAN and assembler routines that have called Pascal. }
procedure cross_callback(var w: walker; c: callback_pointer);
begin
  w.crossed := integer(c);
  if not has_pascal_caller(c^.outer_frame) then w.state := complete
  else if not is_in_area(c^.outer_frame, least_frame) then w.state := lost
  else restore(w.a, c^.outer_frame, first_kept_register, return_register)
end;

procedure step_out(var w: walker);
var
  frame: integer;
  was_known: boolean;
begin
  with w, a do
  begin
    crossed := 0;
    was_known := place.is_known;
    if not was_known then assume_assembler_frame(place);
    frame := registers[frame_register];
    if bitand(place.state, has_frame) <> 0 then frame := frame + place.frame_length
    else if floats = 0 then state := lost;
    if (frame < heap_start) or (frame > stack_top) then state := lost;
    if state = under_way then
    begin
      if bitand(place.state, has_saved_registers) <> 0 then
        restore(a, frame, place.first_saved, place.last_saved);
      registers[frame_register] := frame;
      floats := 0;
      frame_is_empty := false;
      if (callback_return <> 0) and (call_in(a) + 2 = callback_return) then
        cross_callback(w, callback_pointer(frame));
      if call_in(a) + 2 = main_return then state := complete
      else if state = under_way then
      begin
        recall(w, call_in(a));
        if not (place.is_known or was_known) then state := lost
      end
    end
  end
end;

function first_visible(a: activation; var s: scope; var line_number: integer): boolean;
var
  w: walker;
begin
  start_walk(w, a);
  while (w.state = under_way) and (w.a.place.visible_scopes = 0) do step_out(w);
  if w.state = under_way then
  begin
    s.calling_scope := w.a.place.scope_number;
    s.calling_line := w.a.place.line_number;
    repeat
      line_number := s.calling_line;
      find_scope(w.a.place, s.calling_scope, s)
    until not s.is_hidden
  end;
  first_visible := w.state = under_way
end;

procedure print_omission(count: integer);
var
  l: line;
begin
  l.length := 0;
  print(l);
  add_text(l, '... ');
  add_integer(l, count);
  if count = 1 then add_text(l, ' call omitted ...') else add_text(l, ' calls omitted ...');
  print(l)
end;

procedure print_lost_trace;
var
  l: line;
begin
  l.length := 0;
  print(l);
  add_text(l, 'The stack is damaged, so the traceback ends here.');
  print(l)
end;

procedure print_traceback(var first: activation);
var
  w: walker;
  { Routines are counted from the innermost, which is 0. }
  count, number, first_outer: integer;
  is_caller: boolean;

  procedure print_scopes;
  var
    s: scope;
    line_number: integer;
  begin
    s.calling_scope := w.a.place.scope_number;
    s.calling_line := w.a.place.line_number;
    while s.calling_scope >= 0 do
    begin
      line_number := s.calling_line;
      find_scope(w.a.place, s.calling_scope, s);
      if not s.is_hidden then
      begin
        if (number < inner_frames) or (number >= first_outer) then
          print_routine(w.a, s, line_number, is_caller)
        else if number = inner_frames then print_omission(first_outer - inner_frames);
        is_caller := true;
        number := number + 1
      end
    end
  end;

begin
  count := 0;
  start_walk(w, first);
  while w.state = under_way do
  begin
    count := count + w.a.place.visible_scopes;
    step_out(w)
  end;
  first_outer := count - outer_frames;
  number := 0;
  is_caller := foreign_frame <> 0;
  start_walk(w, first);
  while w.state = under_way do
  begin
    if (w.a.place.visible_scopes > 0)
      and ((number <= inner_frames) or (number + w.a.place.visible_scopes > first_outer))
    then print_scopes
    else number := number + w.a.place.visible_scopes;
    step_out(w);
    if (w.crossed <> 0) and ((number < inner_frames) or (number > first_outer)) then
    begin
      print_calling_routines(w.crossed, is_caller);
      is_caller := true
    end
  end;
  if w.state = lost then print_lost_trace
end;
