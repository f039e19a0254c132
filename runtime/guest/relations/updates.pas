{ Assignment to relations and to selected variables, and the operators :+, :- and :&. }
program rlupd;

{$I anchor.inc}
{$I relations.inc}

type
  operator = (insertion, deletion, replacement);

{ Adds an element, or none, to the value of a constructor. }
procedure collect(var r: relation; element: integer); extern 'P@RLADD';
{ The source has the same shape. If it is a temporary, it gives up its elements. }
procedure assign(var r, source: relation); extern 'P@RLSET';
{ Assigns an element, or the void record, to the selected variable with the probe's key. }
procedure assign_selected(var r: relation; probe, element: integer); extern 'P@RLPUT';
{ The operand is one element or none; it is a relation, in which those that share a key of r are
  neighbours. }
procedure update_by_element(var r: relation; element: integer; op: operator); extern 'P@RLONE';
procedure update(var r, operand: relation; op: operator); extern 'P@RLUPD';

procedure refuse_second(var r: relation; element: integer);
begin
  fail_for_key('two different elements have the key %t', r.its_shape, element)
end;

procedure note_new_keys(var r: relation);
begin
  r.is_changed := true;
  if r.indexes <> nil then drop_indexes(r)
end;

procedure insert_at(var r: relation; var p: path; element: integer);
begin
  if r.cursors > 0 then
    fail_for_key('the key %t is inserted inside for each, some or all',
      r.its_shape, element);
  note_new_keys(r);
  attach(r, p, element)
end;

procedure delete_at(var r: relation; var p: path; old: integer);
begin
  if r.cursors > 0 then
    fail_for_key('the key %t is deleted inside for each, some or all',
      r.its_shape, old);
  if (r.holds > 0) and is_held(old) then
    fail_for_key('the key %t is deleted while its selected variable is in use', r.its_shape, old);
  note_new_keys(r);
  detach(r, p)
end;

procedure overwrite(var r: relation; old, element: integer);
begin
  if not same_element(old, element, r.its_shape) then
  begin
    note_change(r, old, element);
    move(element, old, r.its_shape^.element_length)
  end
end;

procedure collect(var r: relation; element: integer);
var
  p: path;
  old: integer;
begin
  if element <> 0 then
  begin
    old := trace(r, element, p);
    if old = 0 then attach(r, p, element)
    else if not same_element(old, element, r.its_shape) then refuse_second(r, element)
  end
end;

procedure assign_selected(var r: relation; probe, element: integer);
var
  p: path;
  old: integer;
begin
  if (element <> 0) and not same_key(probe, element, r.its_shape) then
    fail_for_key('a record with another key is assigned to the selected variable %t',
      r.its_shape, probe);
  old := trace(r, probe, p);
  if old = 0 then
  begin
    if element <> 0 then insert_at(r, p, element)
  end
  else if element = 0 then delete_at(r, p, old)
  else overwrite(r, old, element)
end;

{ For a relation that is in use: what stays keeps its place. }
procedure assign_in_place(var r, source: relation);
var
  w: walk;
  element, next: integer;
begin
  element := outermost(r, left);
  while element <> 0 do
  begin
    next := neighbour(r, element, right);
    if find(source, element) = 0 then assign_selected(r, element, 0);
    element := next
  end;
  element := first_of(source, w);
  while element <> 0 do
  begin
    assign_selected(r, element, element);
    element := following(w)
  end
end;

procedure take_tree(var r, source: relation);
begin
  r.root := source.root;
  r.count := source.count;
  r.chunks := source.chunks;
  r.spare := source.spare;
  source.chunks := 0;
  free_tree(source)
end;

procedure assign(var r, source: relation);
begin
  if address(r) <> address(source) then
    if r.cursors + r.holds > 0 then assign_in_place(r, source)
    else
    begin
      note_new_keys(r);
      free_tree(r);
      if source.its_claim.kind = temporary_claim then take_tree(r, source) else copy_tree(r, source)
    end
end;

{ Whether the element is now in r because of the operator. }
function applied(var r: relation; element: integer; op: operator): boolean;
var
  p: path;
  old: integer;
begin
  old := trace(r, element, p);
  applied := false;
  if (old = 0) = (op = insertion) then
  begin
    applied := op <> deletion;
    if op = insertion then insert_at(r, p, element)
    else if op = replacement then overwrite(r, old, element)
    else if same_element(old, element, r.its_shape) then delete_at(r, p, old)
  end
end;

procedure update_by_element(var r: relation; element: integer; op: operator);
var
  is_taken: boolean;
begin
  is_taken := (element <> 0) and applied(r, element, op)
end;

procedure update(var r, operand: relation; op: operator);
var
  w: walk;
  element, taken: integer;
begin
  if address(r) <> address(operand) then
  begin
    taken := 0;
    element := first_of(operand, w);
    while element <> 0 do
    begin
      if (taken <> 0) and same_key(taken, element, r.its_shape) then refuse_second(r, element);
      if applied(r, element, op) then taken := element;
      element := following(w)
    end
  end
  else if op = deletion then
    while r.root <> 0 do assign_selected(r, r.root + links_length, 0)
end;
