{ Files that the program names, as DD or DD(MEMBER), and extend. Both change a copy of the DD's
  job file control block, and open with that. }
program naming;

{$I anchor.inc}
{$I files.inc}
{$I system.inc}
{$I datasets.inc}
{$I connecting.inc}
{$I local.inc}

const
  name_characters = ['A'..'I', 'J'..'R', 'S'..'Z', '0'..'9', '@', '#', '$'];
  no_name = '        ';
  { Bits of the JFCB: in its flags, its kind and its disposition. }
  is_not_written_back = 16#08;
  names_member = 16#01;
  disposition_bits = 16#C0;
  old_disposition = 16#40;
  mod_disposition = 16#80;
  { The offset of DSORG in the data of a label, and its bit for a library. }
  label_organisation = 38;
  partitioned = 16#02;

type
  label_area = array [1..19] of real;

function read_jfcb(var ds: data_set; var jfcb: job_file_block): boolean; extern 'P@JFCB';
function read_label(name, volume: integer; var area: label_area): boolean; extern 'P@LABEL';

procedure open_named(var f: file_variable; start, length: integer; aim: purpose);
  extern 'P@NAMED';
function try_named(var f: file_variable; start, length: integer; aim: purpose): boolean;
  extern 'P@TRYNAM';
procedure extend_file(var f: file_variable); extern 'P@APPEND';

{ Reads a name from the program's string. Blanks may surround it, and letter case is free. }
function parse(at, limit: integer; var name: given_name): boolean;
const
  upper_case_bit = 16#40;
var
  is_sound: boolean;

  function next: char;
  var
    c: char;
  begin
    c := ' ';
    if at < limit then c := ebcdic_of(bytes[at]);
    if c in ['a'..'i', 'j'..'r', 's'..'z'] then c := chr(bitor(ord(c), upper_case_bit));
    next := c
  end;

  function accept(c: char): boolean;
  begin
    accept := next = c;
    if next = c then at := at + 1
  end;

  function read_word(var word: system_name; allows_underscore: boolean): boolean;
  var
    length: integer;
  begin
    length := 0;
    while (length < size(word))
      and ((next in name_characters) or (allows_underscore and (next = '_'))) do
    begin
      length := length + 1;
      word[length] := next;
      at := at + 1
    end;
    read_word := length > 0
  end;

begin
  fill(address(name), size(name), ebcdic_blank);
  at := skip_equal(at, limit - at, blank_code);
  is_sound := read_word(name.dd, true);
  if is_sound and accept('(') then is_sound := read_word(name.member, false) and accept(')');
  parse := is_sound and (skip_equal(at, limit - at, blank_code) = limit)
end;

{ Two files that were written at once would go to the same tracks, if they are one data set or
  members of one library on a disk. SYSPRINT takes lines from any number. }
procedure refuse_second_writer(var ds: data_set);
var
  f: file_pointer;
  other: data_set_pointer;
begin
  f := newest_file;
  while f <> nil do
  begin
    other := data_set_pointer(f^.its_data_set);
    if (other <> nil) and (f^.mode = writing) then
      if (other^.name.dd = ds.name.dd) and (other^.name.member = ds.name.member)
        and (ds.name.dd <> 'SYSPRINT') then
        ds.complaint := 'is being written through another variable'
      else if (ds.library[1] <> chr(0)) and (other^.library = ds.library) then
        ds.complaint := 'cannot be written while another member of its library is';
    f := f^.older
  end
end;

{ Complains of what, on a disk, would make OPEN abend or would ruin a data set. }
procedure inspect_label(var ds: data_set; var jfcb: job_file_block; aim: purpose);
var
  area: label_area;
  is_library, is_member: boolean;
begin
  is_member := bitand(jfcb.kind, names_member) <> 0;
  if is_member and (aim = to_append) then ds.complaint := 'is a member, which cannot be extended'
  else if read_label(address(jfcb.data_set_name), address(jfcb.volume), area) then
  begin
    is_library := bitand(bytes[address(area) + label_organisation], partitioned) <> 0;
    if is_library and not is_member then ds.complaint := 'is a library; name one of its members'
    else if is_member and not is_library then ds.complaint := 'is not in a partitioned data set'
    else if is_member and (aim = to_write) then ds.library := jfcb.data_set_name
    else if ds.name.member <> no_name then
      if is_concatenated(address(ds.name.dd)) then ds.complaint := 'is in a concatenation'
      else if member_place(ds.name) = 0 then ds.complaint := 'is not in its library'
  end
end;

procedure set_disposition(var jfcb: job_file_block; disposition: integer);
begin
  jfcb.disposition := bitand(jfcb.disposition, 255 - disposition_bits) + disposition
end;

{ What went wrong, or 0. A DD that is missing goes to OPEN only for the sake of its message. }
function attempt(var f: file_variable; aim: purpose; is_quiet: boolean): literal;
var
  ds: data_set_pointer;
  jfcb: job_file_block;
  option: integer;
begin
  ds := new_data_set(f);
  if aim = to_read then option := for_input else option := for_output;
  if read_jfcb(ds^, jfcb) then
  begin
    jfcb.flags := bitor(jfcb.flags, is_not_written_back);
    if ds^.name.member <> no_name then
    begin
      jfcb.member := ds^.name.member;
      jfcb.kind := bitor(jfcb.kind, names_member);
      { Under any other disposition a member cannot be replaced. }
      set_disposition(jfcb, old_disposition)
    end;
    if aim = to_append then set_disposition(jfcb, mod_disposition);
    ds^.keeps_attributes := (aim = to_append) or (bitand(jfcb.kind, names_member) <> 0);
    inspect_label(ds^, jfcb, aim);
    if aim <> to_read then refuse_second_writer(ds^);
    if integer(ds^.complaint) = 0 then open_dcb(ds^, option, true)
  end
  else if not is_quiet then open_dcb(ds^, option, false);
  attempt := connect(f, ds)
end;

procedure insist(var f: file_variable; aim: purpose);
var
  complaint: literal;
begin
  complaint := attempt(f, aim, false);
  if integer(complaint) <> 0 then fail('the file %f %t', address(f), integer(complaint))
end;

procedure reopen_named(var f: file_variable);
begin
  if f.mode = reading then insist(f, to_read) else insist(f, to_write)
end;

procedure extend_file(var f: file_variable);
begin
  if not is_standard(f, writing, 'extend') then
  begin
    stop_using(f);
    f.mode := writing;
    if f.is_external then insist(f, to_append) else wind_local(f)
  end
end;

{ Closes the file and, if the string is a name, makes it that data set's from now on. }
function take_name(var f: file_variable; start, length: integer): boolean;
var
  name: given_name;
begin
  stop_using(f);
  take_name := false;
  if parse(start, start + length, name) then
  begin
    if not f.is_external then discard_pages(f);
    f.is_external := true;
    f.is_named := true;
    f.name := name;
    take_name := true
  end
end;

procedure refuse_name(start, length: integer);
var
  shown: packed array [0..40] of char;
  n: integer;
begin
  while (length > 0) and (bytes[start + length - 1] = blank_code) do length := length - 1;
  length := least(length, size(shown) - 1);
  shown[0] := chr(length);
  for n := 1 to length do
  begin
    shown[n] := ebcdic_of(bytes[start + n - 1]);
    if shown[n] < ' ' then shown[n] := '?'
  end;
  fail('''%t'' is no file name: give DD or DD(MEMBER), each of 1 to 8 letters and digits',
    address(shown), 0)
end;

procedure open_named(var f: file_variable; start, length: integer; aim: purpose);
begin
  if not take_name(f, start, length) then refuse_name(start, length);
  case aim of
    to_read: reset_file(f);
    to_write: rewrite_file(f);
    to_append: extend_file(f)
  end
end;

function try_named(var f: file_variable; start, length: integer; aim: purpose): boolean;
begin
  if take_name(f, start, length) then
  begin
    if aim = to_read then start_reading(f, f.description^.kind) else f.mode := writing;
    if integer(attempt(f, aim, true)) <> 0 then stop_using(f)
    else if (aim = to_read) and not f.is_text then advance(f)
  end;
  try_named := f.mode <> unopened
end;
