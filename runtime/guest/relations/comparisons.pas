{ Comparisons of elements and of relations. }
program rltest;

{$I anchor.inc}
{$I relations.inc}

{ Either may be void. }
function are_equal(a, b: integer; s: shape_pointer): boolean; extern 'P@RLEQ';
function has_element(var r: relation; element: integer): boolean; extern 'P@RLIN';
{ How many more elements whole has than part, or -1 if it lacks one. Their keys may differ. }
function surplus(var part, whole: relation): integer; extern 'P@RLSUB';

function are_equal(a, b: integer; s: shape_pointer): boolean;
begin
  if (a = 0) or (b = 0) then are_equal := a = b else are_equal := same_element(a, b, s)
end;

function has_element(var r: relation; element: integer): boolean;
begin
  has_element := (element <> 0) and are_equal(find(r, element), element, r.its_shape)
end;

function surplus(var part, whole: relation): integer;
var
  w: walk;
  element: integer;
begin
  surplus := -1;
  if part.count <= whole.count then
  begin
    element := first_of(part, w);
    while has_element(whole, element) do element := following(w);
    if element = 0 then surplus := whole.count - part.count
  end
end;
