{ Reads the traceback tables. }
program tables;

{$I interface.inc}
{$I tables.inc}

const
  numbers_in_place = (# 3, 1, 3, 2, 1, 1, 1, 0 #): packed array [place_kind] of 0..3;

type
  routine_entry = record
    code, its_record: integer
  end;
  directory = record
    section, texts, count: integer;
    routines: array [1..1000000] of routine_entry
  end;
  directory_pointer = ^directory;

function next_number(var at: integer): integer;
var
  first, n: integer;
begin
  first := bytes[at];
  n := bitand(first, 16#3F);
  while bytes[at] >= 16#80 do
  begin
    at := at + 1;
    n := shiftleft(n, 7) + bitand(bytes[at], 16#7F)
  end;
  at := at + 1;
  if bitand(first, 16#40) = 0 then next_number := n else next_number := -n - 1
end;

{ The directory of the nearest code page below the address, or nil. }
function directory_for(instruction: integer): directory_pointer;
var
  at, lowest: integer;
begin
  at := bitand(instruction, -8);
  lowest := at - longest_page;
  if lowest < 0 then lowest := 0;
  while (at > lowest) and not starts_page(at) do at := at - 8;
  if at > lowest then directory_for := directory_pointer(words[at + 8]) else directory_for := nil
end;

{ The last routine that starts at or before the offset, or else the first. }
function routine_at(var d: directory; offset: integer): integer;
var
  low, high, middle: integer;
begin
  low := 1;
  high := d.count;
  while low < high do
  begin
    middle := (low + high + 1) div 2;
    if d.routines[middle].code <= offset then low := middle else high := middle - 1
  end;
  routine_at := low
end;

function code_length(entry: integer): integer;
var
  d: directory_pointer;
  at: integer;
begin
  { A section's entry points lie in front of its first page. }
  at := bitand(entry, -8);
  while not starts_page(at) do at := at + 8;
  d := directory_for(at);
  at := d^.section + d^.routines[d^.count].its_record;
  code_length := d^.routines[d^.count].code + next_number(at)
end;

{ Reads a trap's entry, and returns the offset after its BAL. }
function next_check(var at: integer; var c: failed_check): integer;
begin
  next_check := next_number(at);
  c.instruction := next_number(at);
  c.trap := next_number(at);
  c.register := next_number(at);
  if c.register >= 0 then
  begin
    c.bias := next_number(at);
    c.low := next_number(at);
    c.high := next_number(at)
  end
end;

procedure read_rows(var at: integer; var place: code_place);
var
  n, instruction, line_number, scope_and_state: integer;
begin
  instruction := place.routine;
  line_number := 0;
  for n := next_number(at) downto 1 do
  begin
    instruction := instruction + next_number(at);
    line_number := line_number + next_number(at);
    scope_and_state := next_number(at);
    if instruction <= place.instruction then
    begin
      place.line_number := line_number;
      place.scope_number := scope_and_state div 4;
      place.state := scope_and_state mod 4
    end
  end
end;

procedure count_visible_scopes(var place: code_place);
var
  s: scope;
begin
  s.calling_scope := place.scope_number;
  while s.calling_scope >= 0 do
  begin
    find_scope(place, s.calling_scope, s);
    if not s.is_hidden then place.visible_scopes := place.visible_scopes + 1
  end
end;

procedure read_record(at: integer; var place: code_place);
var
  n, ignored: integer;
  c: failed_check;
begin
  place.frame_length := next_number(at);
  place.first_saved := next_number(at);
  place.last_saved := next_number(at);
  place.traps := at;
  for n := next_number(at) downto 1 do ignored := next_check(at, c);
  read_rows(at, place);
  place.scopes := at;
  { The library's routines have no scopes. }
  if next_number(at) > 0 then count_visible_scopes(place)
end;

procedure locate(instruction: integer; var place: code_place);
var
  d: directory_pointer;
  at: integer;
begin
  place.instruction := instruction;
  place.is_known := false;
  place.line_number := 0;
  place.scope_number := 0;
  place.state := 0;
  place.visible_scopes := 0;
  d := directory_for(instruction);
  if d <> nil then
    with d^.routines[routine_at(d^, instruction - d^.section)] do
    begin
      place.section := d^.section;
      place.texts := d^.section + d^.texts;
      place.routine := d^.section + code;
      at := d^.section + its_record;
      place.is_known :=
        (instruction >= place.routine) and (instruction < place.routine + next_number(at));
      if place.is_known then read_record(at, place)
    end
end;

function find_check(return_address: integer; var c: failed_check): boolean;
var
  place: code_place;
  left: integer;
begin
  locate(return_address - 2, place);
  left := 0;
  if place.is_known then left := next_number(place.traps);
  while (left > 0) and (place.routine + next_check(place.traps, c) <> return_address) do
    left := left - 1;
  if left > 0 then c.instruction := place.routine + c.instruction;
  find_check := left > 0
end;

procedure next_variable(var place: code_place; var at: integer; var v: shown_variable);
var
  n, i, start, limit: integer;
  kind: place_kind;
  numbers: array [1..3] of integer;
begin
  v.name := literal(place.texts + next_number(at));
  v.format := next_number(at);
  v.length := next_number(at);
  v.by_reference := next_number(at) <> 0;
  v.value_names := next_number(at);
  if v.value_names < 0 then v.value_names := 0 else v.value_names := place.texts + v.value_names;
  v.kind := optimised_away;
  for n := next_number(at) downto 1 do
  begin
    start := place.routine + next_number(at);
    limit := start + next_number(at);
    kind := place_kind(next_number(at));
    for i := 1 to numbers_in_place[kind] do numbers[i] := next_number(at);
    if (start <= place.instruction) and (place.instruction < limit) then
    begin
      v.kind := kind;
      v.first := numbers[1];
      v.second := numbers[2];
      v.third := numbers[3]
    end
  end
end;

procedure find_scope(var place: code_place; number: integer; var s: scope);
var
  at, n, i: integer;
  v: shown_variable;
begin
  at := place.scopes;
  n := next_number(at);
  for n := 0 to number do
  begin
    s.name := literal(place.texts + next_number(at));
    s.file_name := literal(place.texts + next_number(at));
    s.is_hidden := next_number(at) <> 0;
    s.calling_scope := next_number(at);
    s.calling_line := next_number(at);
    s.variable_count := next_number(at);
    s.variables := at;
    if n < number then
      for i := 1 to s.variable_count do next_variable(place, at, v)
  end
end;
