{ Keeps a database on a real disk when its new contents do not fit. A sequential data set is
  overwritten in place, so it is first extended to its new length, which harms nothing. A member
  is written behind the old one, whose directory entry can be put back. }
program dbroom;

{$I anchor.inc}
{$I files.inc}
{$I system.inc}
{$I datasets.inc}
{$I relations.inc}
{$I database.inc}

const
  { What the routines that are called from here may need. }
  stack_needed = 2048;

function card_count(var d: database_description): integer;
var
  s: stream;
  count: integer;
begin
  count := 0;
  if open_stream(s, d) = done then
  begin
    repeat
      count := count + 1
    until get_card(s.its_card) <> done;
    close_cards
  end;
  card_count := count
end;

{ Writes so many cards, which lie step bytes apart. }
function writes_cards(var d: database_description; aim: access; from, step, count: integer):
  boolean;
var
  result: outcome;
begin
  result := open_cards(address(d.name), aim);
  if result = done then
  begin
    while (count > 0) and (result = done) do
    begin
      result := put_card(card_pointer(from)^);
      from := from + step;
      count := count - 1
    end;
    if finish_cards <> done then result := failed
  end;
  writes_cards := result = done
end;

{ Cuts the data set back to its first cards, by way of the heap: the relations are lost. }
function is_cut_back(var d: database_description; count: integer): boolean;
var
  n: integer;
  is_sound: boolean;
begin
  is_sound := heap_start + count * card_length + stack_needed <= address(n);
  if is_sound and (count > 0) then
  begin
    is_sound := open_cards(address(d.name), to_load) = done;
    if is_sound then
    begin
      for n := 0 to count - 1 do
        is_sound := is_sound and (get_card(card_pointer(heap_start + n * card_length)^) = done);
      close_cards
    end
  end;
  is_cut_back := is_sound and writes_cards(d, to_replace, heap_start, card_length, count)
end;

procedure fail_for_space(var d: database_description; is_kept: boolean);
begin
  if is_kept then fail('no space is left to save the database %t; it stays as it was', name_of(d), 0)
  else fail('no space is left to save the database %t, and its old contents are lost', name_of(d), 0)
end;

function member_of(var d: database_description; var name: given_name): boolean;
begin
  move(address(d.name), address(name.dd), size(name.dd));
  move(member_name, address(name.member), size(name.member));
  member_of := name.member[1] <> ' '
end;

procedure prepare_room(var d: database_description; cards: integer; var old: old_contents);
var
  name: given_name;
  zeros: card;
begin
  old.is_on_disk := has_label;
  old.place := 0;
  old.cards := 0;
  if old.is_on_disk then
    if member_of(d, name) then old.place := member_place(name)
    else
    begin
      old.cards := card_count(d);
      fill(address(zeros), card_length, 0);
      if (old.cards > 0) and (cards > old.cards)
        and not writes_cards(d, to_extend, address(zeros), 0, cards - old.cards) then
        fail_for_space(d, is_cut_back(d, old.cards))
    end
end;

{ Without a label it is a file of the emulator's host, which is replaced only when it is whole. }
procedure give_up_saving(var d: database_description; var old: old_contents);
var
  name: given_name;
begin
  if not old.is_on_disk then fail_for_space(d, true)
  else if member_of(d, name) then
  begin
    restore_member(name, old.place);
    fail_for_space(d, member_place(name) = old.place)
  end
  else fail_for_space(d, (old.cards = 0) and is_cut_back(d, 0))
end;
