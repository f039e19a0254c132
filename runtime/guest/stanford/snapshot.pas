{ Stanford Pascal's snapshot: the traceback of the post-mortem dump, after which the program goes
  on. }
program snapshot;

{$I anchor.inc}
{$I files.inc}
{$I dialects.inc}
{$I datasets.inc}
{$I lines.inc}
{$I tables.inc}
{$I dump.inc}

{ P@SNAP, in caller.asm, passes the registers of the program's call. }
procedure print_snapshot(var registers: register_set; levels: integer); extern 'P@SNAPR';

{ Shows so many of the innermost routines; if that is not positive, as many as a dump does. }
procedure print_snapshot(var registers: register_set; levels: integer);
var
  cause: fault;
  a: activation;
  l: line;
  ds: data_set_pointer;
  translation, inner, outer: integer;
begin
  cause.kind := by_halt;
  cause.registers := registers;
  ds := data_set_pointer(standard_output^.its_data_set);
  if ds <> nil then translation := ds^.translation;
  inner := inner_frames;
  outer := outer_frames;
  if innermost(cause, a) and begin_report then
  begin
    if levels > 0 then
    begin
      inner_frames := levels;
      outer_frames := 0
    end;
    l.length := 0;
    print(l);
    add_text(l, 'Snapshot');
    print(l);
    print_traceback(a);
    ds^.translation := translation;
    inner_frames := inner;
    outer_frames := outer
  end
end;
