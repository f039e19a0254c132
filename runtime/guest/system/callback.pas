{ What a call from FORTRAN or assembler needs before and after the Pascal routine runs. }
program callbk;

{$I anchor.inc}
{$I system.inc}
{$I files.inc}
{$I callback.inc}

const
  longest_chain = 1000;
  { In the top byte of a back chain, which its routine would overwrite if it were entered again. }
  active_mark = 16#A5;
  name_offset = 4;

procedure run(var c: callback; procedure adapter(list, entry, link, place: integer));
  extern 'P@CALLED';

function name_of(var c: callback): integer;
begin
  name_of := integer(c.its_stub) + name_offset
end;

{ The count is known from the flag on the last entry, where the caller sets one. }
function has_arguments(list, count: integer): boolean;
var
  n: integer;
begin
  n := 1;
  if list <> 0 then
    while (n < count) and (words[list + 4 * (n - 1)] >= 0) do n := n + 1;
  has_arguments := (count = 0) or (list <> 0) and (n = count)
end;

{ The stub's own address there shows that the words after it are the routine and its link. }
function closure_of(var c: callback): integer;
var
  at: integer;
begin
  at := 0;
  with c.its_stub^ do
    if has_pascal_caller(c.outer_frame) and has_arguments(c.outer_list, position + 1) then
      at := bitand(words[c.outer_list + 4 * position], address_bits);
  if (at = 0) or (words[at] <> integer(c.its_stub)) then
    fail('the routine %t can be called back only during the call that it is passed to', name_of(c), 0);
  closure_of := at + 4
end;

function area_before(area: integer): integer;
begin
  area_before := bitand(words[area + back_chain], address_bits)
end;

{ How many routines have save areas between the caller's and the first; 0 if the chain is broken. }
function chain_length(var c: callback): integer;
var
  area, first, count: integer;
begin
  if has_pascal_caller(c.outer_frame) then first := save_area else first := c.outer_list;
  area := c.area;
  count := 0;
  while (area <> first) and (area <> 0) and (bitand(area, 3) = 0) and (count < longest_chain) do
  begin
    area := area_before(area);
    count := count + 1
  end;
  if area = first then chain_length := count else chain_length := 0
end;

{ FORTRAN's variables are static, so a routine that is entered again while it waits for Pascal
  would go on with the values of the other call. }
procedure run(var c: callback; procedure adapter(list, entry, link, place: integer));
var
  closure, area, waiting, n: integer;
begin
  if not has_arguments(c.list, c.its_stub^.parameter_count) then
    fail('the routine %t is called with fewer than its %i arguments', name_of(c),
      c.its_stub^.parameter_count);
  waiting := chain_length(c);
  area := c.area;
  for n := 1 to waiting do
  begin
    bytes[area + back_chain] := active_mark;
    area := area_before(area)
  end;
  if c.its_stub^.routine <> 0 then adapter(c.list, c.its_stub^.routine, 0, address(c.result))
  else
  begin
    closure := closure_of(c);
    adapter(c.list, words[closure], words[closure + 4], address(c.result))
  end;
  if fortran_library <> 0 then flush_output;
  area := c.area;
  for n := 1 to waiting do
  begin
    if bytes[area + back_chain] <> active_mark then
      fail('%t has called a FORTRAN routine that was still active: FORTRAN has no recursion',
        name_of(c), 0);
    bytes[area + back_chain] := 0;
    area := area_before(area)
  end
end;
