{ The pages of local files. Each file that is being read or written keeps its page in a frame of
  its own, so that files which take turns move a track once for a page at most. }
program pages;

{$I anchor.inc}
{$I files.inc}
{$I system.inc}
{$I local.inc}
{$I store.inc}

const
  { So many frames are made before an idle one is used again. }
  least_frames = 4;

{ With a disk, half of the reserve is left for external files. }
procedure create_store;
var
  s: store_pointer;
begin
  local_store := get_storage(size(store));
  if local_store = 0 then fail_for_storage;
  fill(local_store, size(store), 0);
  s := store_pointer(local_store);
  start_tracks(s^);
  if s^.has_disk then
    s^.allowance := greatest(reserve div 2 - s^.track_length, 2 * least_frames * size(page_frame))
  else s^.allowance := address_bits
end;

procedure close_local_store;
var
  s: store_pointer;
  this: frame_pointer;
  n: integer;
begin
  s := store_pointer(local_store);
  local_store := 0;
  close_tracks(s^);
  for n := 1 to s^.frame_count do
  begin
    this := s^.hand;
    s^.hand := this^.next;
    free_storage(integer(this), size(page_frame))
  end;
  free_storage(integer(s), size(store))
end;

{ Puts a new frame under the hand, if need be at the cost of a track. }
function added_frame(var s: store): boolean;
var
  this: frame_pointer;
  start: integer;
begin
  if s.allowance < size(page_frame) then release_track(s);
  start := 0;
  if s.allowance >= size(page_frame) then start := get_storage(size(page_frame));
  if start <> 0 then
  begin
    this := frame_pointer(start);
    this^.is_changed := false;
    this^.header.user := nil;
    if s.hand = nil then s.hand := this else this^.next := s.hand^.next;
    s.hand^.next := this;
    s.hand := this;
    s.frame_count := s.frame_count + 1;
    s.allowance := s.allowance - size(page_frame)
  end;
  added_frame := start <> 0
end;

{ Moves the hand to the next frame that no file is using. }
function found_idle_frame(var s: store): boolean;
var
  this: frame_pointer;
begin
  this := s.hand;
  repeat
    this := this^.next
  until (this^.header.user = nil) or (this = s.hand);
  s.hand := this;
  found_idle_frame := this^.header.user = nil
end;

procedure write_back(var s: store; var this: page_frame);
begin
  if this.header.user <> nil then set_aside(this.header.user^);
  if this.is_changed then
    move(address(this.contents), page_in_track(s, this.number, true), page_length);
  this.is_changed := false
end;

{ All the changed pages of a track go together, so that it is moved once for them. }
procedure write_back_track(var s: store; track: integer);
var
  this: frame_pointer;
begin
  this := s.hand;
  repeat
    if this^.is_changed and (track_of(s, this^.number) = track) then write_back(s, this^);
    this := this^.next
  until this = s.hand
end;

{ The choice is random: in any fixed order, files that take turns would each lose their frame
  just before they need it. }
procedure take_frame_from_file(var s: store);
const
  multiplier = 69069;
var
  n: integer;
begin
  if s.hand = nil then fail_for_storage;
  s.seed := s.seed * multiplier + 1;
  for n := shiftright(s.seed, 16) mod s.frame_count downto 1 do s.hand := s.hand^.next;
  if s.hand^.is_changed then write_back_track(s, track_of(s, s.hand^.number))
end;

{ Brings a page that has no frame into the one under the hand. }
procedure load(var s: store; page: integer);
begin
  if not ((s.frame_count >= least_frames) and found_idle_frame(s)) and not added_frame(s) then
    take_frame_from_file(s);
  write_back(s, s.hand^);
  with s.hand^ do
  begin
    if page > s.pages_fetched then s.pages_fetched := page
    else move(page_in_track(s, page, false), address(contents), page_length);
    number := page
  end
end;

function fetch_page(number: integer; to_change: boolean): page_pointer;
var
  s: store_pointer;
  this: frame_pointer;
begin
  s := store_pointer(local_store);
  this := s^.hand;
  if this <> nil then
    repeat
      this := this^.next
    until (this^.number = number) or (this = s^.hand);
  if (this = nil) or (this^.number <> number) then
  begin
    load(s^, number);
    this := s^.hand
  end;
  if to_change then this^.is_changed := true;
  fetch_page := page_pointer(address(this^.header))
end;

function new_page: integer;
var
  free: page_pointer;
begin
  if local_store = 0 then create_store;
  with store_pointer(local_store)^ do
    if first_free_page = 0 then
    begin
      pages_made := pages_made + 1;
      new_page := pages_made
    end
    else
    begin
      new_page := first_free_page;
      free := fetch_page(first_free_page, false);
      first_free_page := free^.next_page
    end
end;

procedure free_pages(first, last: integer);
var
  tail: page_pointer;
begin
  tail := fetch_page(last, true);
  with store_pointer(local_store)^ do
  begin
    tail^.next_page := first_free_page;
    first_free_page := first
  end
end;
