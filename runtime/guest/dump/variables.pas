{ Prints one routine of a traceback, with its variables. }
program locals;

{$I anchor.inc}
{$I system.inc}
{$I dialects.inc}
{$I lines.inc}
{$I tables.inc}
{$I dump.inc}

const
  indent = 2;
  cell_width = 30;
  line_width = 122;
  name_width = 8;
  { A variable parameter may be FORTRAN's variable, but nothing in the system's first pages. }
  least_module_address = 16#8000;

  integer_format = 0;
  real_format = 1;
  char_format = 2;
  boolean_format = 3;
  enumeration_format = 4;
  pointer_format = 5;
  string_format = 6;

  long_real_digits = 13;
  short_real_digits = 7;

type
  { Room for a value that is not in storage. }
  copy = array [0..1] of integer;

{ A FORTRAN routine has one for its frame, in the load module like its variables. }
function has_save_area(var a: activation): boolean;
begin
  has_save_area := a.place.first_saved > a.place.last_saved
end;

function is_known_register(var a: activation; number: integer): boolean;
begin
  is_known_register := (a.floats <> 0) or (number in [4, 6..13])
end;

function has_frame_storage(var a: activation; offset, length: integer): boolean;
begin
  has_frame_storage := not a.frame_is_empty and (bitand(a.place.state, has_frame) <> 0)
    and (has_save_area(a) or is_in_area(a.registers[frame_register] + offset, length))
end;

{ The address of the variable's bytes, or of its address; 0 if it is lost.
  What was in a register is a whole word. }
function fetch(var a: activation; var v: shown_variable; var spare: copy): integer;

  procedure take_word(word: integer);
  begin
    if not is_undefined(word) and (v.second <> 0) then word := word div v.second + v.third;
    spare[0] := word;
    if (v.length < 4) and not v.by_reference then v.length := 4;
    fetch := address(spare)
  end;

begin
  fetch := 0;
  case v.kind of
    in_register:
      if is_known_register(a, v.first) then take_word(a.registers[v.first]);
    in_float_register:
      if a.floats <> 0 then fetch := a.floats + 4 * v.first;
    in_frame_word:
      if has_frame_storage(a, v.first, 4) then
        take_word(words[a.registers[frame_register] + v.first]);
    as_constant:
      begin
        spare[1] := v.second;
        v.second := 0;
        take_word(v.first)
      end;
    in_frame:
      if has_frame_storage(a, v.first, v.length) then
        fetch := a.registers[frame_register] + v.first
      else
      begin
        spare[0] := undefined_word;
        fetch := address(spare)
      end;
    in_globals:
      fetch := address(stack_limit) + v.first;
    in_section:
      fetch := a.place.section + v.first;
    optimised_away:
  end
end;

procedure add_unnamed(var l: line; n: integer);
begin
  add_integer(l, n);
  add_text(l, ' <INVALID>')
end;

procedure add_value_name(var l: line; names, n: integer);
var
  i: integer;
begin
  if (names = 0) or (n < 0) or (n >= next_number(names)) then add_unnamed(l, n)
  else
  begin
    for i := 1 to n do names := names + 1 + bytes[names];
    add_text(l, literal(names))
  end
end;

procedure add_string(var l: line; start, length: integer);
var
  at: integer;
begin
  add_char(l, '''');
  for at := start to start + length - 1 do
    if is_printable(ebcdic_of(bytes[at])) then add_char(l, ebcdic_of(bytes[at]))
    else add_char(l, '?');
  add_char(l, '''')
end;

procedure add_stored_real(var l: line; at, length: integer);
var
  x: real;
begin
  x := 0.0;
  move(at, address(x), length);
  if length = 4 then add_real(l, x, short_real_digits) else add_real(l, x, long_real_digits)
end;

procedure add_ordinal(var l: line; var v: shown_variable; n: integer);
begin
  case v.format of
    char_format:
      if (n < 0) or (n > 255) then add_unnamed(l, n) else add_quoted(l, ebcdic_of(n), n);
    boolean_format:
      if n = 0 then add_text(l, '<FALSE>')
      else if n = 1 then add_text(l, '<TRUE>')
      else add_unnamed(l, n);
    enumeration_format:
      add_value_name(l, v.value_names, n);
    pointer_format:
      if n = 0 then add_text(l, '<NIL>')
      else
      begin
        add_char(l, '@');
        add_hex(l, n, 6)
      end;
    otherwise add_integer(l, n)
  end
end;

procedure add_stored(var l: line; var v: shown_variable; at: integer);
begin
  if (v.length >= 4) and is_undefined(words[at]) then add_text(l, '<UNDEFINED>')
  else if v.format = string_format then
    if skip_equal(at, v.length, undefined_byte) = at + v.length then add_text(l, '<UNDEFINED>')
    else add_string(l, at, v.length)
  else if v.format = real_format then add_stored_real(l, at, v.length)
  else if v.length = 1 then add_ordinal(l, v, bytes[at])
  else if v.length = 2 then add_ordinal(l, v, halves[at])
  else add_ordinal(l, v, words[at])
end;

procedure add_variable(var l: line; var a: activation; var v: shown_variable);
var
  spare: copy;
  at: integer;
begin
  add_text(l, v.name);
  tab_to(l, name_width);
  add_text(l, ' = ');
  at := fetch(a, v, spare);
  if at = 0 then add_text(l, '<OPTIMISED AWAY>')
  else if not v.by_reference then add_stored(l, v, at)
  else if is_in_area(bitand(words[at], address_bits), v.length)
    or (abs(bitand(words[at], address_bits) - main_return) < module_margin)
      and (bitand(words[at], address_bits) >= least_module_address)
    or has_save_area(a) and (words[at] <> 0) and (words[at] <> undefined_word) then
    add_stored(l, v, bitand(words[at], address_bits))
  else add_text(l, '<UNDEFINED>')
end;

procedure print_variables(var a: activation; var s: scope);
var
  l, cell: line;
  v: shown_variable;
  at, n, i, column: integer;
begin
  l.length := 0;
  at := s.variables;
  for n := 1 to s.variable_count do
  begin
    next_variable(a.place, at, v);
    cell.length := 0;
    add_variable(cell, a, v);
    column := indent + (l.length - indent + cell_width) div cell_width * cell_width;
    if column + cell.length > line_width then
    begin
      if l.length > 0 then print(l);
      column := indent
    end;
    tab_to(l, column);
    for i := 1 to cell.length do add_char(l, cell.characters[i])
  end;
  if l.length > 0 then print(l)
end;

procedure print_routine(var a: activation; var s: scope; line_number: integer; is_caller: boolean);
var
  l: line;
begin
  l.length := 0;
  print(l);
  if is_caller then add_text(l, 'Called from ') else add_text(l, 'In ');
  add_text(l, s.name);
  add_text(l, ', line ');
  add_integer(l, line_number);
  add_text(l, ' of ');
  add_text(l, s.file_name);
  add_text(l, ', offset ');
  add_hex(l, a.place.instruction - a.place.routine, 6);
  print(l);
  print_variables(a, s)
end;
