{ The execution summary: storage and time. }
program usage;

{$I anchor.inc}
{$I files.inc}
{$I dialects.inc}
{$I system.inc}
{$I lines.inc}
{$I tables.inc}

const
  number_column = 20;

procedure write_summary; extern 'P@SUMMAR';

{ Starts a row, with the number right-aligned. }
procedure add_row(var l: line; title: literal; n: integer);
var
  digits: line;
begin
  digits.length := 0;
  add_integer(digits, n);
  add_text(l, title);
  tab_to(l, number_column - digits.length);
  add_integer(l, n)
end;

procedure print_bytes(title: literal; count: integer);
var
  l: line;
begin
  l.length := 0;
  add_row(l, title, count);
  add_text(l, ' bytes (');
  add_hex(l, count, 6);
  add_char(l, ')');
  print(l)
end;

{ The stack and the heap have used all but the run that is still undefined between them. }
procedure print_storage;
var
  heap_limit, stack_bottom: integer;
begin
  heap_limit := greatest(heap_top, heap_peak);
  stack_bottom := skip_equal(heap_limit, greatest(0, stack_top - heap_limit), undefined_byte);
  print_bytes('Program', code_length(main_program^.main_routine));
  print_bytes('Globals', heap_start - address(stack_limit) - anchor_length);
  print_bytes('Stack', greatest(0, stack_top - stack_bottom));
  print_bytes('Heap', heap_limit - heap_start);
  print_bytes('Unused', stack_bottom - heap_limit)
end;

procedure write_summary;
var
  l: line;
  hundredths: integer;
begin
  if begin_report then
  begin
    hundredths := milliseconds div 10;
    l.length := 0;
    standard_output^.page_is_due := true;
    add_text(l, 'Pascal execution summary');
    print(l);
    add_text(l, '------------------------');
    print(l);
    print_storage;
    add_row(l, 'Time', hundredths div 100);
    add_char(l, '.');
    add_integer(l, hundredths div 10 mod 10);
    add_integer(l, hundredths mod 10);
    add_text(l, ' seconds');
    print(l);
    if dialect in counts_steps then
    begin
      add_row(l, 'Steps', steps);
      print(l)
    end
  end
end;
