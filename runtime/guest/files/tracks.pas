{ The pages of local files: a few tracks of them in storage, and the rest in the data set LOCAL.
  That is not opened until storage runs out. Pages count from 1 and tracks from 0. }
program tracks;

{$I anchor.inc}
{$I files.inc}
{$I system.inc}
{$I local.inc}

const
  last_slot = 15;
  most_tracks = 65535;
  longest_block = 32760;
  pages_without_disk = 4;

type
  slot = record
    track, buffer: integer;
    is_changed: boolean
  end;

  store = record
    has_disk, is_open: boolean;
    pages_per_track, track_length: integer;
    pages_made, tracks_made, tracks_written: integer;
    first_free_page: integer;
    slots_used, next_victim: integer;
    slots: array [0..last_slot] of slot
  end;
  store_pointer = ^store;

function track_capacity: integer; extern 'P@TRACK';
function open_local(block_length: integer): boolean; extern 'P@LOPEN';
procedure close_local; extern 'P@LSHUT';
function read_track(track, buffer: integer): boolean; extern 'P@LREAD';
function write_track(track, buffer, written: integer): boolean; extern 'P@LWRITE';

procedure fail_for_storage;
begin
  fail('no storage is left for local files; give a larger region, or s in the PARM', 0, 0)
end;

procedure create_store;
var
  capacity: integer;
begin
  local_store := get_storage(size(store));
  if local_store = 0 then fail_for_storage;
  fill(local_store, size(store), 0);
  capacity := least(track_capacity, longest_block);
  with store_pointer(local_store)^ do
  begin
    has_disk := capacity >= page_length;
    if has_disk then pages_per_track := capacity div page_length
    else pages_per_track := pages_without_disk;
    track_length := pages_per_track * page_length
  end
end;

procedure close_local_store;
var
  s: store_pointer;
  n: integer;
begin
  s := store_pointer(local_store);
  local_store := 0;
  if s^.is_open then close_local;
  for n := 0 to s^.slots_used - 1 do free_storage(s^.slots[n].buffer, s^.track_length);
  free_storage(integer(s), size(store))
end;

{ The number of the slot that holds the track, or -1. }
function slot_of(var s: store; track: integer): integer;
var
  n: integer;
begin
  n := s.slots_used - 1;
  while (n >= 0) and (s.slots[n].track <> track) do n := n - 1;
  slot_of := n
end;

{ No window may stay open on a track that is written, nor may a page on disk name a user. }
procedure set_users_aside(var s: store; var this: slot);
var
  n: integer;
  user: file_pointer;
begin
  for n := 0 to s.pages_per_track - 1 do
  begin
    user := page_pointer(this.buffer + n * page_length)^.user;
    if user <> nil then set_aside(user^)
  end
end;

procedure write_out(var s: store; var this: slot);
begin
  if not s.is_open then s.is_open := s.has_disk and open_local(s.track_length);
  if not s.is_open then
    fail('the local files have outgrown storage, and there is no DD LOCAL on a disk', 0, 0);
  set_users_aside(s, this);
  if not write_track(this.track, this.buffer, s.tracks_written) then
    fail('I/O error in writing DD LOCAL', 0, 0);
  s.tracks_written := greatest(s.tracks_written, this.track + 1);
  this.is_changed := false
end;

procedure vacate(var s: store; var this: slot);
begin
  { The data set can have no gaps. Tracks that were never written are all still here. }
  while s.tracks_written < this.track do write_out(s, s.slots[slot_of(s, s.tracks_written)]);
  if this.is_changed then write_out(s, this) else set_users_aside(s, this)
end;

{ With a disk, half of the reserve is left for external files. }
function added_slot(var s: store): boolean;
var
  buffer: integer;
begin
  buffer := 0;
  with s do
    if (slots_used = 0) or ((slots_used <= last_slot)
      and (((slots_used + 1) * track_length <= reserve div 2) or not has_disk)) then
      buffer := get_storage(track_length);
  if buffer <> 0 then
  begin
    s.slots[s.slots_used].buffer := buffer;
    s.slots_used := s.slots_used + 1
  end;
  added_slot := buffer <> 0
end;

function vacant_slot(var s: store): integer;
begin
  if added_slot(s) then vacant_slot := s.slots_used - 1
  else
  begin
    if s.slots_used = 0 then fail_for_storage;
    s.next_victim := (s.next_victim + 1) mod s.slots_used;
    vacate(s, s.slots[s.next_victim]);
    vacant_slot := s.next_victim
  end
end;

procedure load(var s: store; var this: slot; track: integer);
begin
  this.track := track;
  this.is_changed := track = s.tracks_made;
  if this.is_changed then
  begin
    if track = most_tracks then fail('the local files have filled DD LOCAL', 0, 0);
    s.tracks_made := track + 1;
    fill(this.buffer, s.track_length, 0)
  end
  else if not read_track(track, this.buffer) then fail('I/O error in reading DD LOCAL', 0, 0)
end;

function fetch_page(number: integer; to_change: boolean): page_pointer;
var
  s: store_pointer;
  track, n: integer;
begin
  s := store_pointer(local_store);
  track := (number - 1) div s^.pages_per_track;
  n := slot_of(s^, track);
  if n < 0 then
  begin
    n := vacant_slot(s^);
    load(s^, s^.slots[n], track)
  end;
  if to_change then s^.slots[n].is_changed := true;
  fetch_page := page_pointer(s^.slots[n].buffer + (number - 1) mod s^.pages_per_track * page_length)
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
