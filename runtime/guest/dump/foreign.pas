{ The traceback through FORTRAN and assembler routines, along the chain of their save areas. }
program aliens;

{$I anchor.inc}
{$I system.inc}
{$I dialects.inc}
{$I lines.inc}
{$I tables.inc}
{$I dump.inc}
{$I callback.inc}

const
  { In a save area. }
  saved_return = 12;
  saved_entry = 16;
  saved_register_0 = 20;
  { The first byte of the saved return address, once the routine has returned. }
  has_returned = 16#FF;

  { B n(,15), with which a routine steps over its name. }
  branch_over_name = 16#47F0F000;
  name_offset = 4;
  { NOP n: after a call, IBM's compilers give the number of the statement so. }
  statement_marker = 16#4700;
  longest_chain = 50;
  longest_leaf = 4096;

type
  foreign_activation = record
    { The registers, and the place if the routine has traceback tables. }
    a: activation;
    { The save area that the routine's caller gave it; 0 after the last routine. }
    callers_area: integer;
    is_library, is_caller: boolean;
    number: integer
  end;

{ The FORTRAN library's stack lies from the first address up to its anchor. Both may be 0. }
function library_stack: integer; extern 'P@LIBSTK';
function library_anchor: integer; extern 'P@LIBANC';

procedure add_name(var l: line; name: literal);
var
  at: integer;
begin
  for at := integer(name) + 1 to integer(name) + bytes[integer(name)] do
    if bytes[at] > ebcdic_blank then add_char(l, chr(bytes[at]))
end;

function pointer_at(at: integer): integer;
begin
  pointer_at := bitand(words[at], address_bits)
end;

{ Routines and save areas are taken to lie in the load module, so that they can be read. }
function is_in_module(at: integer): boolean;
var
  first, here: integer;
begin
  here := greatest(main_return, library_anchor);
  first := bitand(foreign_entry, address_bits);
  if first = 0 then first := here;
  is_in_module := (at > 0) and not odd(at) and (at >= least(first, here) - module_margin)
    and (at <= greatest(first, here) + module_margin)
end;

function is_called_by_pascal(var f: foreign_activation): boolean;
begin
  is_called_by_pascal := has_pascal_caller(foreign_frame) and (f.callers_area = save_area)
end;

{ Pascal's save area has served others since the call. }
function entry_of(var f: foreign_activation): integer;
begin
  if is_called_by_pascal(f) then entry_of := bitand(foreign_entry, address_bits)
  else entry_of := pointer_at(f.callers_area + saved_entry)
end;

function has_name(entry: integer): boolean;
begin
  has_name := is_in_module(entry) and (bitand(words[entry], 16#FFFFFF00) = branch_over_name)
    and (bytes[entry + name_offset] > 0)
    and (name_offset + bytes[entry + name_offset] < bytes[entry + 3])
end;

{ 0 if it has none. }
function name_of(var f: foreign_activation): literal;
begin
  if is_called_by_pascal(f) then name_of := foreign_name
  else if has_name(entry_of(f)) then name_of := literal(entry_of(f) + name_offset)
  else name_of := literal(0)
end;

{ The chain ends here: at Pascal's save area, or at the one that a main program was given. }
function last_area: integer;
begin
  if has_pascal_caller(foreign_frame) then last_area := save_area else last_area := foreign_list
end;

function area_before(area: integer): integer;
var
  back: integer;
begin
  back := 0;
  if is_in_module(area) and (area <> last_area) then back := pointer_at(area + back_chain);
  if is_in_module(back) or (back = last_area) then area_before := back else area_before := 0
end;

{ What lies below the routine's entry may not be storage at all. }
procedure find_place(var f: foreign_activation);
var
  at, lowest: integer;
begin
  f.a.place.is_known := false;
  if (f.callers_area <> 0) and is_in_module(f.a.place.instruction) then
  begin
    at := bitand(f.a.place.instruction, -8);
    lowest := greatest(entry_of(f), at - longest_page);
    while (at > lowest) and not starts_page(at) do at := at - 8;
    if at > lowest then locate(f.a.place.instruction, f.a.place)
  end
end;

procedure step_out(var f: foreign_activation);
var
  area: integer;
begin
  area := f.callers_area;
  f.callers_area := area_before(area);
  { After recursion the chain goes round, through routines that have returned. }
  if (f.callers_area = area) or (f.number = longest_chain)
    or (bytes[area + saved_return] = has_returned) then f.callers_area := 0;
  if (f.callers_area <> 0) and (entry_of(f) = 0) then f.callers_area := 0;
  if f.callers_area <> 0 then
  begin
    move(area + saved_register_0, address(f.a.registers), 4 * frame_register);
    f.a.registers[frame_register] := area;
    f.a.floats := 0;
    f.a.place.instruction := pointer_at(area + saved_return) - 2;
    find_place(f);
    f.is_library := false;
    f.number := f.number + 1
  end
end;

{ Whether the fault is in a routine that works in its caller's save area. }
function is_in_leaf(var f: foreign_activation; area: integer): boolean;
var
  entry, instruction: integer;
begin
  entry := pointer_at(area + saved_entry);
  instruction := f.a.place.instruction;
  is_in_leaf := not f.a.place.is_known and (bytes[area + saved_return] <> has_returned)
    and (instruction >= entry) and (instruction < entry + longest_leaf)
    and ((f.callers_area = 0) or (entry_of(f) < entry) or (entry_of(f) > instruction))
end;

procedure start_walk(var cause: fault; var f: foreign_activation);
var
  area: integer;
begin
  f.a.registers := cause.registers;
  f.a.floats := address(cause.floats);
  f.a.frame_is_empty := false;
  f.a.place.is_known := false;
  f.a.place.instruction := interrupted_instruction(cause);
  f.is_caller := false;
  f.number := 0;
  area := bitand(cause.registers[frame_register], address_bits);
  f.is_library := (area >= library_stack) and (area < library_anchor);
  if f.is_library then
  begin
    f.callers_area := pointer_at(library_anchor + address(foreign_frame) - address(stack_limit));
    { Input and output are part of the statement that asks for them. }
    if integer(name_of(f)) = 0 then step_out(f)
  end
  else
  begin
    f.callers_area := area_before(area);
    find_place(f);
    if is_in_module(area) and is_in_leaf(f, area) then f.callers_area := area
    else if (f.callers_area = 0) and has_pascal_caller(foreign_frame) then
      f.callers_area := save_area
  end
end;

function has_source(var f: foreign_activation; var s: scope): boolean;
begin
  has_source := f.a.place.is_known and (f.a.place.visible_scopes > 0);
  if f.a.place.is_known and (f.a.place.visible_scopes > 0) then
    find_scope(f.a.place, f.a.place.scope_number, s)
end;

procedure find_foreign_culprit(var cause: fault; var s: scope; var line_number: integer);
var
  f: foreign_activation;
begin
  start_walk(cause, f);
  if f.is_library and not is_called_by_pascal(f) then step_out(f);
  if f.callers_area <> 0 then
    if has_source(f, s) then line_number := f.a.place.line_number
    else if integer(name_of(f)) <> 0 then s.name := name_of(f)
    else s.name := foreign_name
end;

procedure add_place(var l: line; var f: foreign_activation);
var
  instruction, entry: integer;
begin
  instruction := f.a.place.instruction;
  entry := entry_of(f);
  if is_in_module(instruction) then
  begin
    if (f.a.floats = 0) and (halves[instruction + 2] = statement_marker) then
    begin
      add_text(l, ', statement ');
      add_integer(l, halves[instruction + 4])
    end;
    if is_in_module(entry) and (instruction >= entry) then
    begin
      add_text(l, ', offset ');
      add_hex(l, instruction - entry, 6)
    end
  end
end;

procedure print_without_source(var f: foreign_activation);
var
  l: line;
begin
  l.length := 0;
  print(l);
  if f.is_caller then add_text(l, 'Called from ') else add_text(l, 'In ');
  if integer(name_of(f)) = 0 then add_text(l, 'a routine without a name')
  else
  begin
    if f.is_library then add_text(l, 'the library routine ')
    else add_text(l, 'the external routine ');
    add_name(l, name_of(f))
  end;
  if not f.is_library then add_place(l, f);
  print(l)
end;

procedure print_outward(var f: foreign_activation);
var
  s: scope;
begin
  while f.callers_area <> 0 do
  begin
    if has_source(f, s) then print_routine(f.a, s, f.a.place.line_number, f.is_caller)
    else print_without_source(f);
    f.is_caller := true;
    step_out(f)
  end
end;

procedure print_foreign_routines(var cause: fault);
var
  f: foreign_activation;
begin
  start_walk(cause, f);
  print_outward(f)
end;

{ The program will not go on, so the anchor can take the outer foreign call back for good. }
procedure print_calling_routines(frame: integer; is_caller: boolean);
var
  f: foreign_activation;
begin
  with callback_pointer(frame)^ do
  begin
    foreign_entry := outer_entry;
    foreign_list := outer_list;
    foreign_name := outer_name;
    foreign_frame := outer_frame;
    f.callers_area := area
  end;
  f.a.frame_is_empty := false;
  f.is_caller := is_caller;
  f.number := 0;
  step_out(f);
  print_outward(f)
end;
