{ Temporary indexes, for searches that fix other fields than the start of the key. An index is built
  when searches without it have cost about as much as building it does. It is dropped when an
  element comes or goes, when one of its fields changes, and with its relation. }
program rlidx;

{$I anchor.inc}
{$I system.inc}
{$I heap.inc}
{$I relations.inc}

const
  { A smaller relation is searched from end to end. }
  least_indexed = 16;
  { How many passes over the relation may be wasted first. }
  free_passes = 3;

function storage_for(var r: relation; length: integer): integer;
var
  start: integer;
begin
  start := allocate_if_possible(length);
  if start = 0 then
    fail('heap overflow: no room for an index of %i elements; give a larger region', r.count, 0);
  storage_for := start
end;

function entry_for(var r: relation; search: shape_pointer): index_pointer;
var
  i: index_pointer;
begin
  i := r.indexes;
  while (i <> nil) and (i^.search <> search) do i := i^.next;
  entry_for := i
end;

function index_for(var r: relation; search: shape_pointer): index_pointer;
var
  i: index_pointer;
begin
  i := entry_for(r, search);
  if (i <> nil) and (i^.table = 0) then index_for := nil else index_for := i
end;

{ Merges the runs of words from a to middle and from middle to limit. Of equals the first leads. }
procedure merge(a, middle, limit, into: integer; search: shape_pointer);
var
  b: integer;
begin
  b := middle;
  while (a < middle) and (b < limit) do
  begin
    if compare(words[a], words[b], search, search^.part_count) <= 0 then
    begin
      words[into] := words[a];
      a := a + 4
    end
    else
    begin
      words[into] := words[b];
      b := b + 4
    end;
    into := into + 4
  end;
  if a < middle then move(a, into, middle - a) else move(b, into, limit - b)
end;

{ The sort is stable, so elements that agree in the index stay in the order of their keys. }
procedure build(var r: relation; var i: index);
var
  w: walk;
  length, from, into, other, run, at: integer;
begin
  length := 4 * r.count;
  i.table_length := bitand(length + 7, -8);
  from := storage_for(r, i.table_length);
  into := storage_for(r, i.table_length);
  words[from] := first_of(r, w);
  for at := 1 to r.count - 1 do words[from + 4 * at] := following(w);
  run := 4;
  while run < length do
  begin
    at := 0;
    while at < length do
    begin
      merge(from + at, from + least(at + run, length), from + least(at + 2 * run, length),
        into + at, i.search);
      at := at + 2 * run
    end;
    other := from;
    from := into;
    into := other;
    run := 2 * run
  end;
  give_back(into, i.table_length);
  i.table := from
end;

function entry_length: integer;
begin
  entry_length := bitand(size(index) + 7, -8)
end;

procedure note_waste(var r: relation; search: shape_pointer; count: integer);
var
  i: index_pointer;
begin
  if r.count >= least_indexed then
  begin
    i := entry_for(r, search);
    if i = nil then
    begin
      i := index_pointer(storage_for(r, entry_length));
      fill(integer(i), size(index), 0);
      i^.search := search;
      i^.next := r.indexes;
      r.indexes := i
    end;
    if i^.table = 0 then
    begin
      i^.waste := i^.waste + count;
      if i^.waste > free_passes * r.count then build(r, i^)
    end
  end
end;

{ Drops the index to which link points, and has it point to the next. }
procedure drop(var r: relation; var link: index_pointer);
var
  i: index_pointer;
begin
  i := link;
  link := i^.next;
  if i^.table <> 0 then give_back(i^.table, i^.table_length);
  give_back(integer(i), entry_length);
  r.dropped := r.dropped + 1
end;

procedure drop_indexes(var r: relation);
begin
  while r.indexes <> nil do drop(r, r.indexes)
end;

procedure drop_outdated(var r: relation; var link: index_pointer; before, after: integer);
begin
  if link <> nil then
  begin
    drop_outdated(r, link^.next, before, after);
    if not same_element(before, after, link^.search) then drop(r, link)
  end
end;

procedure note_change(var r: relation; before, after: integer);
begin
  r.is_changed := true;
  drop_outdated(r, r.indexes, before, after)
end;
