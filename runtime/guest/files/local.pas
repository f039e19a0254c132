{ Local files: their pieces, in chains of pages. }
program local;

{$I anchor.inc}
{$I files.inc}
{$I local.inc}

const
  piece_header = 2;
  { With less room than this a page is full. }
  least_room = 16;

{ The current page, in storage. }
function attached_page(var f: file_variable): page_pointer;
var
  this: page_pointer;
begin
  this := page_pointer(f.page_at);
  if this = nil then
  begin
    this := fetch_page(f.current_page, f.mode = writing);
    this^.user := file_pointer(address(f));
    f.page_at := integer(this)
  end;
  attached_page := this
end;

procedure detach(var f: file_variable);
begin
  if f.page_at <> 0 then page_pointer(f.page_at)^.user := nil;
  f.page_at := 0
end;

procedure turn_to(var f: file_variable; number: integer);
begin
  detach(f);
  f.current_page := number;
  f.next_piece := size(page_header);
  f.already_read := 0
end;

procedure rewind_local(var f: file_variable);
begin
  turn_to(f, f.first_page)
end;

procedure wind_local(var f: file_variable);
begin
  turn_to(f, f.last_page)
end;

procedure discard_pages(var f: file_variable);
begin
  turn_to(f, 0);
  if f.first_page <> 0 then free_pages(f.first_page, f.last_page);
  f.first_page := 0
end;

procedure read_local_piece(var f: file_variable);
var
  this: page_pointer;
  header: integer;
begin
  if f.current_page = 0 then f.ending := ends_file
  else
  begin
    this := attached_page(f);
    if f.next_piece >= this^.used then turn_to(f, this^.next_page)
    else
    begin
      header := halves[integer(this) + f.next_piece];
      f.piece_start := integer(this) + f.next_piece + piece_header;
      f.piece_end := f.piece_start + shiftright(header, 2);
      f.ending := piece_ending(bitand(header, 3));
      f.cursor := f.piece_start + f.already_read;
      f.already_read := 0;
      f.next_piece := f.piece_end - integer(this)
    end
  end
end;

procedure end_local_piece(var f: file_variable; ending: piece_ending);
begin
  halves[f.piece_start - piece_header] := 4 * (f.cursor - f.piece_start) + ord(ending);
  page_pointer(f.page_at)^.used := f.cursor - f.page_at;
  f.line_is_open := ending = goes_on;
  close_window(f)
end;

procedure append_page(var f: file_variable);
var
  number: integer;
  this: page_pointer;
begin
  number := new_page;
  if f.first_page = 0 then f.first_page := number
  else
  begin
    this := attached_page(f);
    this^.next_page := number
  end;
  f.last_page := number;
  turn_to(f, number);
  this := attached_page(f);
  this^.next_page := 0;
  this^.used := size(page_header)
end;

procedure begin_local_piece(var f: file_variable);
var
  this: page_pointer;
begin
  if f.write_limit <> 0 then end_local_piece(f, goes_on);
  if f.first_page = 0 then append_page(f);
  this := attached_page(f);
  if this^.used > page_length - least_room then
  begin
    append_page(f);
    this := attached_page(f)
  end;
  f.piece_start := integer(this) + this^.used + piece_header;
  f.cursor := f.piece_start;
  f.write_limit := integer(this) + page_length;
  f.line_is_open := true
end;

procedure set_aside(var f: file_variable);
begin
  if f.write_limit <> 0 then end_local_piece(f, goes_on)
  else if f.cursor < f.piece_end then
  begin
    f.next_piece := f.piece_start - piece_header - f.page_at;
    f.already_read := f.cursor - f.piece_start;
    f.ending := goes_on
  end;
  close_window(f);
  detach(f)
end;
