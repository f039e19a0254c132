{ The tracks of local files: a few in storage, and the rest in the data set LOCAL. That is not
  opened until storage runs out. }
program tracks;

{$I anchor.inc}
{$I files.inc}
{$I system.inc}
{$I datasets.inc}
{$I local.inc}
{$I store.inc}

const
  most_tracks = 65535;
  track_without_disk = 8192;

function track_capacity: integer; extern 'P@TRACK';
function open_local(block_length: integer): boolean; extern 'P@LOPEN';
procedure close_local; extern 'P@LSHUT';
function read_track(track, buffer: integer): integer; extern 'P@LREAD';
function write_track(track, buffer, written: integer): integer; extern 'P@LWRITE';

procedure start_tracks(var s: store);
var
  capacity: integer;
begin
  capacity := least(track_capacity, longest_block);
  s.has_disk := capacity >= page_length;
  if not s.has_disk then capacity := track_without_disk;
  s.pages_per_track := capacity div page_length;
  s.track_length := s.pages_per_track * page_length
end;

procedure close_tracks(var s: store);
var
  n: integer;
begin
  if s.is_open then close_local;
  for n := 0 to s.slots_used - 1 do free_storage(s.slots[n].buffer, s.track_length)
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

procedure fail_for_space;
begin
  fail('the local files have filled DD LOCAL', 0, 0)
end;

procedure write_out(var s: store; track, buffer: integer);
var
  result: integer;
begin
  if not s.is_open then s.is_open := s.has_disk and open_local(s.track_length);
  if not s.is_open then
    fail('the local files have outgrown storage, and there is no DD LOCAL on a disk', 0, 0);
  result := write_track(track, buffer, s.tracks_written);
  if result = data_set_full then fail_for_space;
  if result < 0 then fail('I/O error in writing DD LOCAL', 0, 0);
  s.tracks_written := greatest(s.tracks_written, track + 1)
end;

{ The data set can have no gaps. A track that is neither there nor in a slot has all its pages in
  frames, so anything may hold its place. }
procedure vacate(var s: store; var this: track_slot);
var
  n: integer;
begin
  while s.tracks_written < this.track do
  begin
    n := slot_of(s, s.tracks_written);
    if n < 0 then write_out(s, s.tracks_written, this.buffer)
    else
    begin
      write_out(s, s.tracks_written, s.slots[n].buffer);
      s.slots[n].is_changed := false
    end
  end;
  if this.is_changed then write_out(s, this.track, this.buffer)
end;

procedure release_track(var s: store);
begin
  with s do
    if slots_used > 1 then
    begin
      vacate(s, slots[slots_used - 1]);
      slots_used := slots_used - 1;
      free_storage(slots[slots_used].buffer, track_length);
      allowance := allowance + track_length
    end
end;

function vacant_slot(var s: store): integer;
var
  buffer: integer;
begin
  with s do
  begin
    buffer := 0;
    if (slots_used = 0) or ((slots_used <= last_slot) and (track_length <= allowance)) then
      buffer := get_storage(track_length);
    if buffer <> 0 then
    begin
      if slots_used > 0 then allowance := allowance - track_length;
      slots[slots_used].buffer := buffer;
      vacant_slot := slots_used;
      slots_used := slots_used + 1
    end
    else
    begin
      if slots_used = 0 then fail_for_storage;
      next_victim := (next_victim + 1) mod slots_used;
      vacate(s, slots[next_victim]);
      vacant_slot := next_victim
    end
  end
end;

procedure load(var s: store; var this: track_slot; track: integer);
begin
  if track >= most_tracks then fail_for_space;
  this.track := track;
  this.is_changed := false;
  if track >= s.tracks_written then fill(this.buffer, s.track_length, 0)
  else if read_track(track, this.buffer) < 0 then fail('I/O error in reading DD LOCAL', 0, 0)
end;

function page_in_track(var s: store; number: integer; to_change: boolean): integer;
var
  track, n: integer;
begin
  track := track_of(s, number);
  n := slot_of(s, track);
  if n < 0 then
  begin
    n := vacant_slot(s);
    load(s, s.slots[n], track)
  end;
  if to_change then s.slots[n].is_changed := true;
  page_in_track := s.slots[n].buffer + (number - 1) mod s.pages_per_track * page_length
end;
