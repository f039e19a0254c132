{ Loops over a relation: for each, some, all and the selections of constructors. Whichever way a
  search goes, it yields its elements in the order of their keys. }
program rlloop;

{$I anchor.inc}
{$I relations.inc}

procedure open_cursor(var c: cursor; var r: relation; search: shape_pointer); extern 'P@RLOPEN';
{ The next element, or 0. }
function next_element(var c: cursor): integer; extern 'P@RLNEXT';
{ The next that has the probe's values in the fields of the search, or 0. The probe, and the
  other fields than the key in any element, may change from one call to the next. }
function next_match(var c: cursor; probe: integer): integer; extern 'P@RLSEEK';
{ Fails if the control variable no longer has the key that it was given. }
procedure check_control(var c: cursor; control: integer); extern 'P@RLSAME';

procedure open_cursor(var c: cursor; var r: relation; search: shape_pointer);
begin
  stake(c.its_claim, cursor_claim);
  r.cursors := r.cursors + 1;
  c.owner := relation_pointer(address(r));
  c.search := search;
  c.current := 0;
  c.in_tree.depth := 0;
  if search = nil then descend(c.in_tree, r.root)
  else if r.highest = 0 then r.highest := outermost(r, right);
  c.last := r.highest
end;

function next_element(var c: cursor): integer;
begin
  c.current := following(c.in_tree);
  next_element := c.current
end;

procedure check_control(var c: cursor; control: integer);
begin
  if not same_key(c.current, control, c.owner^.its_shape) then
    fail_for_key('the key %t is changed inside for each', c.owner^.its_shape, c.current)
end;

{ Whether the loop has already come as far as this key. }
function is_passed(var c: cursor; element: integer): boolean;
begin
  with c.owner^ do
    is_passed := (c.current <> 0)
      and (compare(element, c.current, its_shape, its_shape^.key_count) <= 0)
end;

procedure enter_table(var c: cursor; table, probe: integer);
var
  low, high, middle, element, order: integer;
begin
  low := 0;
  high := c.owner^.count;
  c.table_end := table + 4 * high;
  c.dropped := c.owner^.dropped;
  while low < high do
  begin
    middle := shiftright(low + high, 1);
    element := words[table + 4 * middle];
    order := compare(element, probe, c.search, c.search^.part_count);
    if (order < 0) or ((order = 0) and is_passed(c, element)) then low := middle + 1
    else high := middle
  end;
  c.place := table + 4 * low
end;

procedure enter_tree(var c: cursor; probe: integer);
var
  node: integer;
begin
  c.place := 0;
  c.in_tree.depth := 0;
  node := c.owner^.root;
  while node <> 0 do
    if (compare(node + links_length, probe, c.search, c.search^.key_count) < 0)
      or is_passed(c, node + links_length) then node := node_at(node + right)
    else
    begin
      c.in_tree.depth := c.in_tree.depth + 1;
      c.in_tree.pending[c.in_tree.depth] := node;
      node := node_at(node + left)
    end
end;

function match_in_table(var c: cursor; probe: integer): integer;
begin
  match_in_table := 0;
  if (c.place < c.table_end) and same_element(words[c.place], probe, c.search) then
  begin
    match_in_table := words[c.place];
    c.place := c.place + 4
  end
end;

function match_in_tree(var c: cursor; probe: integer): integer;
var
  element, passed: integer;
begin
  passed := 0;
  element := following(c.in_tree);
  while (element <> 0) and not same_element(element, probe, c.search) do
    if same_key(element, probe, c.search) then
    begin
      passed := passed + 1;
      element := following(c.in_tree)
    end
    else element := 0;
  if passed > 0 then note_waste(c.owner^, c.search, passed);
  match_in_tree := element
end;

function match_of_part(var c: cursor; probe: integer): integer;
var
  i: index_pointer;
  goes_on: boolean;
begin
  if c.owner^.holds > 0 then settle_holds(c.owner^);
  goes_on := (c.current <> 0) and same_element(c.current, probe, c.search)
    and ((c.place = 0) or (c.dropped = c.owner^.dropped));
  if not goes_on then
  begin
    i := index_for(c.owner^, c.search);
    if i = nil then enter_tree(c, probe) else enter_table(c, i^.table, probe)
  end;
  if c.place = 0 then match_of_part := match_in_tree(c, probe)
  else match_of_part := match_in_table(c, probe)
end;

function next_match(var c: cursor; probe: integer): integer;
var
  element: integer;
begin
  if c.search^.key_count < c.owner^.its_shape^.key_count then element := match_of_part(c, probe)
  else if is_passed(c, probe) then element := 0
  else element := find(c.owner^, probe);
  c.current := element;
  next_match := element
end;
