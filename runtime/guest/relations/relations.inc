{ The relations of Pascal/R. An element is given by its address, and the void record by 0. }

const
  { A node of a tree is two links and then its element. A link's top byte is 1 if the subtree
    on its side is the taller one. }
  left = 0;
  right = 4;
  links_length = 8;

type
  { A field of an element. }
  part = record
    {$I part.fields}
  end;

  { What the compiler says of a relation: all fields of its elements, those of the key first.
    The shape of a search has only the fields that it fixes, and of those key_count lead the key. }
  shape = record
    element_length, key_count, part_count: integer;
    parts: array [1..1] of part
  end;
  shape_pointer = ^shape;

  { Whatever must be undone when a statement or a block is left lies in its frame, and starts with
    a claim. All claims are on one stack, so that a goto can undo them too. }
  claim_pointer = ^claim;
  claim = record
    {$I claim.fields}
  end;

  { The elements of a relation in the order of the fields that a search fixes. }
  index_pointer = ^index;
  index = record
    next: index_pointer;
    search: shape_pointer;
    { How many elements searches have passed over for lack of the table. }
    waste: integer;
    { The address of a word for each element, or 0; its length. }
    table, table_length: integer
  end;

  { A relation variable. Compiled code reads count and at_end. }
  relation_pointer = ^relation;
  relation = record
    {$I relation.fields}
  end;

  { The nodes whose elements, and right subtrees, are yet to be visited. }
  walk = record
    depth: integer;
    pending: array [1..height_limit] of integer
  end;

  { The links that lead from the root to a node, or to where it would be. }
  path = record
    depth: integer;
    links: array [0..height_limit] of integer
  end;

  { A loop over a relation. Compiled code reads current and last. }
  cursor_pointer = ^cursor;
  cursor = record
    {$I cursor.fields}
  end;

  { A selected variable that compiled code may change in place. A copy of the element, as it was
    last seen, follows. }
  hold_pointer = ^hold;
  hold = record
    {$I hold.fields}
  end;

{ Below 0, 0 or above 0, as element a comes before, with or after b in the first parts. }
function compare(a, b: integer; s: shape_pointer; count: integer): integer; extern 'P@RLCMP';
{ Fails with a message in which %t stands for the key of the element. }
procedure fail_for_key(what: literal; s: shape_pointer; element: integer); extern 'P@RLFAIL';

{ The element with the key that probe has, or 0. }
function find(var r: relation; probe: integer): integer; extern 'P@RLFIND';
{ The same, and the way to it. }
function trace(var r: relation; probe: integer; var p: path): integer; extern 'P@RLPATH';
{ Adds a copy of the element where the path ends; removes the element that is there. }
procedure attach(var r: relation; var p: path; element: integer); extern 'P@RLLINK';
procedure detach(var r: relation; var p: path); extern 'P@RLCUT';
{ The element at the left or right end; the nearest on that side of the probe's key. Or 0. }
function outermost(var r: relation; side: integer): integer; extern 'P@RLEDGE';
function neighbour(var r: relation; probe, side: integer): integer; extern 'P@RLNEAR';
{ Gives r, which is empty, the elements of a relation of the same shape. }
procedure copy_tree(var r, source: relation); extern 'P@RLCOPY';
{ Whether the heap has room for one more element. }
function has_room(var r: relation): boolean; extern 'P@RLROOM';
procedure free_tree(var r: relation); extern 'P@RLWIPE';
procedure give_back(block, length: integer); extern 'P@RLGIVE';

{ The index for a search, if it has its table; else nil. }
function index_for(var r: relation; search: shape_pointer): index_pointer; extern 'P@RLINDX';
{ Notes that a search passed over so many elements, and builds its index once that pays. }
procedure note_waste(var r: relation; search: shape_pointer; count: integer); extern 'P@RLWAST';
procedure drop_indexes(var r: relation); extern 'P@RLDROP';
{ Notes that an element with the contents of before now has those of after. }
procedure note_change(var r: relation; before, after: integer); extern 'P@RLNOTE';

procedure stake(var c: claim; kind: claim_kind); extern 'P@RLMARK';
function is_held(element: integer): boolean; extern 'P@RLHELD';
{ Notes what has been changed through the holds on r. }
procedure settle_holds(var r: relation); extern 'P@RLSYNC';

function node_at(link: integer): integer;
begin
  node_at := bitand(words[link], address_bits)
end;

function same_key(a, b: integer; s: shape_pointer): boolean;
begin
  same_key := compare(a, b, s, s^.key_count) = 0
end;

function same_element(a, b: integer; s: shape_pointer): boolean;
begin
  same_element := compare(a, b, s, s^.part_count) = 0
end;

procedure descend(var w: walk; node: integer);
var
  depth: integer;
begin
  depth := w.depth;
  while node <> 0 do
  begin
    depth := depth + 1;
    w.pending[depth] := node;
    node := node_at(node + left)
  end;
  w.depth := depth
end;

{ The next element in the order of the keys, or 0. }
function following(var w: walk): integer;
var
  node: integer;
begin
  if w.depth = 0 then following := 0
  else
  begin
    node := w.pending[w.depth];
    w.depth := w.depth - 1;
    descend(w, node_at(node + right));
    following := node + links_length
  end
end;

function first_of(var r: relation; var w: walk): integer;
begin
  w.depth := 0;
  descend(w, r.root);
  first_of := following(w)
end;
