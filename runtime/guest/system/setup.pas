{ Lays out storage and sets the library's variables before the program runs; tidies up after it. }
program layout;

{$I anchor.inc}
{$I files.inc}
{$I dialects.inc}
{$I system.inc}
{$I local.inc}
{$I heap.inc}

const
  fixed_overflow_mask = 16#08000000;
  underflow_mask = 16#02000000;

  { What OPEN, the access methods and the buffers need: for input and output; for other files. }
  basic_reserve = 24576;
  file_reserve = 32768;
  ample_reserve = 262144;
  least_area = 2048;
  least_stack = 4096;
  { Filling all the stack would take longer than most programs run. }
  filled_stack = 262144;

{ Sets what the PARM sets, and returns the storage that it asks to leave free. }
function read_parm(parm: integer): integer; extern 'P@PARM';
function uses_other_files: boolean; extern 'P@OTHERS';
procedure write_summary; extern 'P@SUMMAR';

function set_up(described, parm: integer): integer; extern 'P@SETUP';
function finish: integer; extern 'P@FINISH';

procedure choose_character_set(tables: integer);
begin
  if tables <> 0 then
  begin
    to_program := tables;
    to_ebcdic := tables + 256
  end;
  blank_code := program_code(' ');
  zero_code := program_code('0')
end;

{ As much of it as can be spared. }
procedure leave_to_system(wanted: integer);
var
  length: integer;
begin
  length := bitand(least(wanted, area_end - address(stack_limit) - least_area), -2048);
  if length > 0 then
  begin
    area_end := area_end - length;
    reserve := reserve + length;
    free_storage(area_end, length)
  end
end;

function usual_reserve: integer;
var
  needed: integer;
begin
  needed := basic_reserve;
  if uses_other_files or (fortran_library <> 0) then needed := needed + file_reserve;
  usual_reserve := greatest(needed, least((area_end - address(stack_limit)) div 16, ample_reserve))
end;

{ Rather than refuse a program, the library makes do with as little as half the usual reserve. }
function affordable(usual, global_length: integer): integer;
var
  spare: integer;
begin
  spare := area_end - address(stack_limit) - bitand(global_length + 7, -8) - least_stack
    - size(free_list_heads);
  if spare >= usual div 2 then affordable := least(usual, spare) else affordable := usual
end;

{ From the bottom: the anchor, the globals, the heap, the stack, the heads of the free lists. }
procedure divide_area(global_length, owed: integer);
var
  globals, filled: integer;
begin
  globals := address(stack_limit) + anchor_length;
  free_lists := area_end - size(free_list_heads);
  heap_start := address(stack_limit) + bitand(global_length + 7, -8);
  if heap_start + least_stack > free_lists then
    fail('the region is too small: the program needs %iK more',
      (owed + heap_start + least_stack - free_lists) div 1024 + 1, 0);
  heap_top := heap_start;
  heap_end := heap_start;
  heap_peak := heap_start;
  stack_top := bitand(free_lists - 64, -8);
  fill(free_lists, size(free_list_heads), 0);
  fill(globals, heap_start - globals, undefined_byte);
  filled := stack_top - heap_start;
  if not wants_summary then filled := least(filled, filled_stack);
  fill(stack_top - filled, filled, undefined_byte)
end;

{ Returns the stack limit. }
function set_up(described, parm: integer): integer;
type
  descriptor_pointer = ^descriptor;
var
  usual, asked: integer;
begin
  main_program := descriptor_pointer(described);
  with main_program^ do
  begin
    if version <> interface_version then
      fail('the program is for version %i of the run-time library', version, 0);
    dialect := its_dialect;
    program_mask := fixed_overflow_mask;
    if dialect in traps_underflow then program_mask := program_mask + underflow_mask;
    choose_character_set(code_tables);
    usual := usual_reserve;
    leave_to_system(affordable(usual, global_length));
    asked := read_parm(parm);
    leave_to_system(asked);
    divide_area(global_length, bitand(usual, -2048) + bitand(asked, -2048) - reserve);
    standard_input := file_pointer(address(stack_limit) + input_offset);
    standard_output := file_pointer(address(stack_limit) + output_offset);
    start_standard_files(input_kind, output_kind)
  end;
  set_up := heap_end + stack_margin
end;

{ Returns the return code. It is called again if it fails, and then does what is left. }
function finish: integer;
begin
  if stage = running then
  begin
    stage := finishing;
    if wants_summary then write_summary
  end;
  if stage <> giving_up then
  begin
    stage := finishing;
    close_data_sets;
    if local_store <> 0 then close_local_store
  end;
  finish := return_code
end;
