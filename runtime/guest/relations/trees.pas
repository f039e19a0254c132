{ The elements of a relation, as an AVL tree. A node never moves, so a selected variable stays where
  it is. Nodes are cut from small blocks of the heap, all of which go back when the tree is empty. }
program rltree;

{$I anchor.inc}
{$I system.inc}
{$I heap.inc}
{$I relations.inc}

const
  taller = 1;
  least_worth_merging = 16384;

type
  chunk_pointer = ^chunk;
  { The nodes follow. }
  chunk = record
    next, length: integer
  end;

{ Chunks grow with the relation, up to the longest for which the heap has a list of its own. }
function has_room(var r: relation): boolean;
var
  node_length, count, length, start, n: integer;
begin
  if r.spare = 0 then
  begin
    node_length := links_length + bitand(r.its_shape^.element_length + 3, -4);
    count := greatest(1, least(r.count + 1, (longest_small_block - size(chunk)) div node_length));
    length := bitand(size(chunk) + count * node_length + 7, -8);
    start := allocate_if_possible(length);
    if start <> 0 then
    begin
      chunk_pointer(start)^.next := r.chunks;
      chunk_pointer(start)^.length := length;
      r.chunks := start;
      start := start + size(chunk);
      for n := 1 to count do
      begin
        words[start] := r.spare;
        r.spare := start;
        start := start + node_length
      end
    end
  end;
  has_room := r.spare <> 0
end;

{ Left to itself, the heap would merge free blocks only after it had grown to meet the stack. }
procedure give_back(block, length: integer);
begin
  dispose_of(block, length);
  freed_by_relations := freed_by_relations + length;
  if freed_by_relations > least_worth_merging + shiftright(heap_top - heap_start, 3) then
  begin
    freed_by_relations := 0;
    merge_free_blocks(heap_top)
  end
end;

procedure free_tree(var r: relation);
var
  old: chunk_pointer;
begin
  while r.chunks <> 0 do
  begin
    old := chunk_pointer(r.chunks);
    r.chunks := old^.next;
    give_back(integer(old), old^.length)
  end;
  r.spare := 0;
  r.root := 0;
  r.highest := 0;
  r.count := 0
end;

{ Its links are yet to be set. }
function new_node(var r: relation; element: integer): integer;
var
  node: integer;
begin
  if (r.spare = 0) and not has_room(r) then
    fail('heap overflow: no room for element %i of a relation; give a larger region',
      r.count + 1, 0);
  node := r.spare;
  r.spare := words[node];
  r.count := r.count + 1;
  move(element, node + links_length, r.its_shape^.element_length);
  new_node := node
end;

function find(var r: relation; probe: integer): integer;
var
  p: path;
begin
  find := trace(r, probe, p)
end;

{ Most keys start with a word, which decides all steps but the last without a call. }
function trace(var r: relation; probe: integer; var p: path): integer;
label 1;
var
  s: shape_pointer;
  starts_with_word: boolean;
  first, wanted, at, node, order: integer;
begin
  s := r.its_shape;
  starts_with_word := s^.parts[1].form < real_part;
  first := links_length + s^.parts[1].offset;
  if starts_with_word then wanted := words[probe + s^.parts[1].offset];
  at := address(p.links);
  words[at] := address(r.root);
  node := r.root;
  while node <> 0 do
  begin
    if starts_with_word and (wanted <> words[node + first]) then
    begin
      if wanted > words[node + first] then node := node + right
    end
    else
    begin
      order := compare(probe, node + links_length, s, s^.key_count);
      if order = 0 then goto 1;
      if order > 0 then node := node + right
    end;
    at := at + 4;
    words[at] := node;
    node := node_at(node)
  end;
1:
  p.depth := shiftright(at - address(p.links), 2);
  if node = 0 then trace := 0 else trace := node + links_length
end;

function outermost(var r: relation; side: integer): integer;
var
  node, found: integer;
begin
  found := 0;
  node := r.root;
  while node <> 0 do
  begin
    found := node + links_length;
    node := node_at(node + side)
  end;
  outermost := found
end;

function neighbour(var r: relation; probe, side: integer): integer;
var
  node, order: integer;
begin
  neighbour := 0;
  node := r.root;
  while node <> 0 do
  begin
    order := compare(node + links_length, probe, r.its_shape, r.its_shape^.key_count);
    if (order <> 0) and ((order > 0) = (side = right)) then
    begin
      neighbour := node + links_length;
      node := node_at(node + right - side)
    end
    else node := node_at(node + side)
  end
end;

{ Leaves the balance of the link's own node as it is. }
procedure redirect(link, node: integer);
begin
  words[link] := words[link] - node_at(link) + node
end;

{ Rotates the subtree at link, which is two taller on one side. Tells whether it became lower. }
function rotated(link, side: integer): boolean;
var
  other, node, child, middle: integer;
begin
  other := right - side;
  node := node_at(link);
  child := node_at(node + side);
  rotated := true;
  if bytes[child + other] = taller then
  begin
    middle := node_at(child + other);
    words[node + side] := node_at(middle + other);
    words[child + other] := node_at(middle + side);
    bytes[node + other] := bytes[middle + side];
    bytes[child + side] := bytes[middle + other];
    words[middle + side] := child;
    words[middle + other] := node;
    redirect(link, middle)
  end
  else
  begin
    words[node + side] := node_at(child + other);
    words[child + other] := node;
    if bytes[child + side] = taller then bytes[child + side] := 0
    else
    begin
      bytes[node + side] := taller;
      bytes[child + other] := taller;
      rotated := false
    end;
    redirect(link, child)
  end
end;

procedure attach(var r: relation; var p: path; element: integer);
var
  node, depth, side: integer;
  has_grown: boolean;
begin
  node := new_node(r, element);
  words[node + left] := 0;
  words[node + right] := 0;
  depth := p.depth;
  redirect(p.links[depth], node);
  r.highest := 0;
  has_grown := true;
  while has_grown and (depth > 0) do
  begin
    depth := depth - 1;
    node := node_at(p.links[depth]);
    side := p.links[depth + 1] - node;
    if bytes[node + side] = taller then has_grown := not rotated(p.links[depth], side)
    else if bytes[node + right - side] = taller then
    begin
      bytes[node + right - side] := 0;
      has_grown := false
    end
    else bytes[node + side] := taller
  end
end;

{ Puts the next node in the place of one with two subtrees. The path then ends where that was. }
procedure replace_by_successor(var p: path);
var
  top, node, successor: integer;
begin
  top := p.depth;
  node := node_at(p.links[top]);
  p.depth := top + 1;
  p.links[p.depth] := node + right;
  successor := node_at(node + right);
  while node_at(successor + left) <> 0 do
  begin
    p.depth := p.depth + 1;
    p.links[p.depth] := successor + left;
    successor := node_at(successor + left)
  end;
  redirect(p.links[p.depth], node_at(successor + right));
  move(node, successor, links_length);
  redirect(p.links[top], successor);
  p.links[top + 1] := successor + right
end;

procedure restore_balance(var p: path);
var
  node, depth, side: integer;
  has_shrunk: boolean;
begin
  depth := p.depth;
  has_shrunk := true;
  while has_shrunk and (depth > 0) do
  begin
    depth := depth - 1;
    node := node_at(p.links[depth]);
    side := p.links[depth + 1] - node;
    if bytes[node + side] = taller then bytes[node + side] := 0
    else if bytes[node + right - side] = taller then
      has_shrunk := rotated(p.links[depth], right - side)
    else
    begin
      bytes[node + right - side] := taller;
      has_shrunk := false
    end
  end
end;

procedure detach(var r: relation; var p: path);
var
  node: integer;
begin
  node := node_at(p.links[p.depth]);
  if node_at(node + left) = 0 then redirect(p.links[p.depth], node_at(node + right))
  else if node_at(node + right) = 0 then redirect(p.links[p.depth], node_at(node + left))
  else replace_by_successor(p);
  restore_balance(p);
  words[node] := r.spare;
  r.spare := node;
  r.highest := 0;
  r.count := r.count - 1;
  if r.count = 0 then free_tree(r)
end;

{ A link to a copy of the subtree, with the same top byte. }
function copy_of(var r: relation; link: integer): integer;
var
  old, node: integer;
begin
  old := bitand(link, address_bits);
  if old = 0 then copy_of := link
  else
  begin
    node := new_node(r, old + links_length);
    words[node + left] := copy_of(r, words[old + left]);
    words[node + right] := copy_of(r, words[old + right]);
    copy_of := link - old + node
  end
end;

procedure copy_tree(var r, source: relation);
begin
  r.root := copy_of(r, source.root)
end;
