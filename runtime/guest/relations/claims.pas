{ The life of relation variables, temporary relations and references to elements. }
program rlclaim;

{$I anchor.inc}
{$I system.inc}
{$I relations.inc}

{ A global or dynamic variable, which starts empty; the end of one. }
procedure declare(var r: relation; s: shape_pointer); extern 'P@RLNEW';
procedure discard(var r: relation); extern 'P@RLFREE';
{ A relation that lasts as long as its claim. }
procedure declare_claimed(var r: relation; s: shape_pointer; kind: claim_kind); extern 'P@RLOWN';
{ The element with the probe's key, which must exist. }
function selected(var r: relation; probe: integer): integer; extern 'P@RLGET';
{ The same, for code that may change it in place. }
function held(var r: relation; probe: integer; var h: hold): integer; extern 'P@RLHOLD';
{ Undoes the claims that are newer than c; undoes c too. }
procedure release_after(c: claim_pointer); extern 'P@RLBACK';
procedure release_from(var c: claim); extern 'P@RLEND';

procedure stake(var c: claim; kind: claim_kind);
begin
  c.older := claim_pointer(newest_claim);
  c.kind := kind;
  newest_claim := address(c)
end;

procedure declare(var r: relation; s: shape_pointer);
begin
  fill(address(r), size(r), 0);
  r.its_shape := s;
  r.at_end := true
end;

procedure declare_claimed(var r: relation; s: shape_pointer; kind: claim_kind);
begin
  declare(r, s);
  stake(r.its_claim, kind)
end;

procedure discard(var r: relation);
begin
  if r.cursors + r.holds <> 0 then fail('dispose of a relation that is in use', 0, 0);
  if r.indexes <> nil then drop_indexes(r);
  free_tree(r)
end;

function selected(var r: relation; probe: integer): integer;
var
  element: integer;
begin
  element := find(r, probe);
  if element = 0 then
    fail_for_key('the selected variable %t is void', r.its_shape, probe);
  selected := element
end;

function held(var r: relation; probe: integer; var h: hold): integer;
begin
  h.element := selected(r, probe);
  h.owner := relation_pointer(address(r));
  move(h.element, address(h) + size(h), r.its_shape^.element_length);
  r.holds := r.holds + 1;
  stake(h.its_claim, hold_claim);
  held := h.element
end;

procedure settle(var h: hold);
var
  s: shape_pointer;
  seen: integer;
begin
  s := h.owner^.its_shape;
  seen := address(h) + size(h);
  if not same_element(seen, h.element, s) then
  begin
    if not same_key(seen, h.element, s) then
      fail_for_key('the key %t of a selected variable is changed', s, seen);
    note_change(h.owner^, seen, h.element);
    move(h.element, seen, s^.element_length)
  end
end;

procedure settle_holds(var r: relation);
var
  c: claim_pointer;
  count: integer;
begin
  c := claim_pointer(newest_claim);
  count := r.holds;
  while count > 0 do
  begin
    if (c^.kind = hold_claim) and (integer(hold_pointer(c)^.owner) = address(r)) then
    begin
      settle(hold_pointer(c)^);
      count := count - 1
    end;
    c := c^.older
  end
end;

function is_held(element: integer): boolean;
var
  c: claim_pointer;
begin
  c := claim_pointer(newest_claim);
  while (c <> nil) and ((c^.kind <> hold_claim) or (hold_pointer(c)^.element <> element)) do
    c := c^.older;
  is_held := c <> nil
end;

procedure release_after(c: claim_pointer);
var
  newest: claim_pointer;
begin
  while newest_claim <> integer(c) do
  begin
    newest := claim_pointer(newest_claim);
    if newest^.kind = cursor_claim then
      with cursor_pointer(newest)^.owner^ do cursors := cursors - 1
    else if newest^.kind = hold_claim then
    begin
      settle(hold_pointer(newest)^);
      with hold_pointer(newest)^.owner^ do holds := holds - 1
    end
    else if newest^.kind <> mark_claim then discard(relation_pointer(newest)^);
    newest_claim := integer(newest^.older)
  end
end;

procedure release_from(var c: claim);
begin
  release_after(c.older)
end;
