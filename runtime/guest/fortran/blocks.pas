{ Sequential data sets of any record format, a block at a time.

  In reading, the device stands after the block that is in the buffer. In writing, it stands
  where that block will go. }
program fblock;

{$I fortran.inc}
{$I units.inc}

const
  { In the third byte of a segment's descriptor. }
  more_follows = 1;
  more_came_before = 2;

function prefix_length(var u: io_unit): integer;
begin
  prefix_length := descriptor_word * ord(u.format = variable_format)
end;

function first_piece(var u: io_unit): integer;
begin
  first_piece := u.block + prefix_length(u)
end;

procedure empty_buffer(var u: io_unit);
begin
  u.block_end := u.block;
  u.next_piece := u.block
end;

{ False at the end of the data, where the device then stays. }
function load_block(var u: io_unit): boolean;
var
  length: integer;
begin
  empty_buffer(u);
  if u.is_blank then length := 0 else length := read_block(u, u.block);
  if length < 0 then refuse_record('I/O error in reading', 0);
  if length > 0 then
  begin
    if u.format = variable_format then length := least(halves[u.block], u.block_size);
    u.block_end := u.block + length;
    u.next_piece := first_piece(u)
  end
  else if can_be_positioned(u) and not u.is_blank then reposition(u, to_end);
  load_block := length > 0
end;

function piece_end(var u: io_unit; start: integer): integer;
var
  limit: integer;
begin
  if u.format = variable_format then limit := start + halves[start]
  else if u.format = fixed_format then limit := start + u.record_length
  else limit := u.block_end;
  if (limit > u.block_end) or (limit < start + prefix_length(u)) then
  begin
    u.next_piece := u.block_end;
    refuse_record('the block does not hold records of this RECFM', 0)
  end;
  piece_end := limit
end;

function read_block_piece(var u: io_unit): boolean;
begin
  read_block_piece := false;
  if (u.next_piece < u.block_end) or load_block(u) then
  begin
    u.limit := piece_end(u, u.next_piece);
    u.cursor := u.next_piece + prefix_length(u);
    u.is_last_piece :=
      (u.format <> variable_format) or (bitand(bytes[u.next_piece + 2], more_follows) = 0);
    u.next_piece := u.limit;
    read_block_piece := true
  end
end;

procedure move_back(var u: io_unit);
begin
  if not back_one_block(u) then refuse(u, 'its data set cannot be backspaced', 0)
end;

{ Sees that the piece before the next is in the buffer. }
procedure load_previous(var u: io_unit);
begin
  if u.next_piece <= first_piece(u) then
  begin
    if u.block_end > u.block then move_back(u);
    move_back(u);
    if not load_block(u) then refuse(u, 'its data set cannot be backspaced', 0);
    u.next_piece := u.block_end
  end
end;

procedure step_back_piece(var u: io_unit);
var
  start: integer;
begin
  load_previous(u);
  if u.format = fixed_format then start := u.next_piece - u.record_length
  else
  begin
    start := first_piece(u);
    while piece_end(u, start) < u.next_piece do start := piece_end(u, start)
  end;
  u.next_piece := start
end;

procedure step_back_record(var u: io_unit);
begin
  repeat
    step_back_piece(u)
  until (u.format <> variable_format) or (bitand(bytes[u.next_piece + 2], more_came_before) = 0)
end;

procedure put_block(var u: io_unit; start, length: integer);
var
  result: integer;
begin
  if u.format = fixed_format then halves[address(u) + dcb_block_size] := length;
  result := write_block(u, start, length);
  halves[address(u) + dcb_block_size] := u.block_size;
  u.is_blank := false;
  if result < 0 then
  begin
    { Closing must not try again. }
    empty_buffer(u);
    if result = data_set_full then refuse(u, 'no space is left in its data set', 0)
    else refuse(u, 'I/O error in writing', 0)
  end
end;

{ Writes the blocks that precede the buffer's on its track once more. Only so does the system know
  the room that is left there: under Hercules it finds none after a READ, and goes on to the next
  track with the old blocks in place. }
procedure rewrite_track(var u: io_unit);
const
  record_bits = 16#FF00;
  first_record = 16#0100;
var
  place, earlier, copy, copy_length, at, n: integer;
  lengths: array [1..255] of integer;
begin
  place := note_block(u);
  earlier := bitand(place, record_bits) div first_record - 1;
  place := place - earlier * first_record;
  point_to(u, place);
  if earlier > 0 then
  begin
    copy_length := u.device.longest_block + u.block_size;
    copy := storage_for(u, copy_length);
    at := copy;
    for n := 1 to earlier do
    begin
      lengths[n] := read_block(u, at);
      if lengths[n] <= 0 then refuse(u, 'I/O error in writing', 0);
      at := at + lengths[n]
    end;
    point_to(u, place);
    at := copy;
    for n := 1 to earlier do
    begin
      put_block(u, at, lengths[n]);
      at := at + lengths[n]
    end;
    free_storage(copy, copy_length)
  end
end;

{ The block of the last record is written again, so that even ENDFILE has something to write:
  only a WRITE makes the system mark the end of the data. }
procedure start_writing(var u: io_unit);
begin
  if u.records > 0 then load_previous(u);
  busy := true;
  if u.block_end > u.block then
    if u.device.class = disk_class then rewrite_track(u) else move_back(u);
  u.is_continued := false;
  u.is_writing := true;
  busy := false
end;

procedure store_block(var u: io_unit);
var
  length: integer;
begin
  length := u.next_piece - u.block;
  if length > prefix_length(u) then
  begin
    if u.format = variable_format then words[u.block] := shiftleft(length, 16);
    busy := true;
    put_block(u, u.block, length);
    empty_buffer(u);
    busy := false
  end
end;

procedure stop_writing(var u: io_unit);
begin
  u.is_writing := false;
  store_block(u);
  empty_buffer(u)
end;

procedure begin_block_piece(var u: io_unit; length: integer);
var
  room: integer;
begin
  room := u.record_length - prefix_length(u);
  if u.format = fixed_format then length := room
  else if u.is_spanned then length := 1
  else length := greatest(1, least(length, room));
  if not u.is_blocked or (u.next_piece + prefix_length(u) + length > u.block + u.block_size) then
    store_block(u);
  u.next_piece := greatest(u.next_piece, first_piece(u));
  u.cursor := u.next_piece + prefix_length(u);
  u.limit := least(u.cursor + room, u.block + u.block_size)
end;

procedure end_block_piece(var u: io_unit; is_last: boolean);
begin
  if u.format = fixed_format then
  begin
    fill(u.cursor, u.limit - u.cursor, ebcdic_blank);
    u.cursor := u.limit
  end
  else if u.format = variable_format then
  begin
    halves[u.next_piece] := u.cursor - u.next_piece;
    bytes[u.next_piece + 2] :=
      more_came_before * ord(u.is_continued) + more_follows * ord(not is_last);
    bytes[u.next_piece + 3] := 0;
    u.is_continued := not is_last
  end;
  u.next_piece := u.cursor;
  if not u.is_blocked then store_block(u)
end;
