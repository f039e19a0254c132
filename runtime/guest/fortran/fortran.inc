{ What the parts of FORTRAN's input and output share. The variables follow those of anchor.inc and
  files.inc in the library's own anchor, for which base.asm has room. }

{$I anchor.inc}
{$I files.inc}
{$I system.inc}

const
  last_unit = 99;
  reader_unit = 5;
  printer_unit = 6;
  deepest_group = 16;
  longest_constant = 255;

  { The types of list items, as compiled code numbers them. }
  logical1 = 2;
  logical4 = 3;
  integer2 = 4;
  integer4 = 5;
  real8 = 6;
  real4 = 7;
  complex16 = 8;
  complex8 = 9;
  characters = 10;

type
  { So many elements of one type, each of this length. }
  list_item = record
    at, length, kind, count: integer
  end;

  { A stream is a Pascal text file. The others are read and written a block at a time. }
  unit_access = (closed, stream, sequential, direct);
  { What DEVTYPE tells. }
  device_facts = packed record
    model, features, class, kind: 0..255;
    longest_block: integer
  end;

  { A record is read and written in pieces, through a window from cursor up to limit. }
  io_unit = record
    dcb: array [1..24] of integer;
    decb: array [1..5] of integer;
    { The nn and nnn of FTnnFnnn. }
    number, sequence: integer;
    access: unit_access;
    device: device_facts;
    { It was opened for unformatted records. }
    is_binary: boolean;
    { The number of the current or last record. }
    records: integer;
    { The end of the file was read or written, and has not been backspaced over. }
    is_past_end: boolean;
    cursor, limit: integer;
    is_last_piece: boolean;

    { The formatted record, which is in the window or else in the draft. Blanks follow it up to
      line_room. }
    line, line_length, line_room: integer;
    draft, draft_length: integer;
    { A stream was backspaced, so the same line comes again. }
    line_is_held: boolean;

    { The attributes, and what is wrong with them (or 0). }
    format, record_length, block_size: integer;
    is_blocked, is_spanned: boolean;
    complaint: literal;
    { The buffer, the end of the block in it, and the start of the next piece. }
    block, block_end, next_piece: integer;
    is_writing, is_continued: boolean;
    { The data set was never written, and has no mark at its end. }
    is_blank: boolean;

    { What DEFINE FILE said; record_count is 0 without it. }
    record_count, associated, associated_length: integer;
    blocks_per_track: integer
  end;
  unit_pointer = ^io_unit;

  statement_kind = (no_statement, formatted, unformatted, free_form, finding);

  { A descriptor of a FORMAT. The text of a literal starts at text_at and is as long as the width. }
  edit = record
    code, count, width, places, text_at: integer
  end;
  open_group = record
    first, passes_left: integer
  end;
  constant_form = (null_value, bare, quoted, parenthesised);

var
  units: array [0..last_unit] of unit_pointer;
  reader, printer: file_variable;

  { The statement under way. An exit is the address of a word that holds it, or 0. }
  statement: statement_kind;
  current: unit_pointer;
  is_reading: boolean;
  end_exit, error_exit: integer;
  { The characters of the line that come before the next field. }
  column: integer;

  { The FORMAT: its start, the next descriptor, and where it is taken up again at its end. }
  format_start, format_at, reversion: integer;
  format_is_text, has_met_field: boolean;
  field: edit;
  scale_factor, depth: integer;
  groups: array [1..deepest_group] of open_group;

  { The last constant of list-directed or NAMELIST input, and how often it is yet to be used. }
  constant_text: packed array [1..longest_constant] of char;
  constant_length, constant_column, uses_left: integer;
  form: constant_form;
  separator_is_due, input_is_ended: boolean;

  { The unit word of a DEBUG statement, or 0. }
  debug_unit: integer;
  is_tracing: boolean;

  { The options of all errors, or 0 until one is named. }
  option_table: integer;

{ ---- Statements ---- }

{ Reads the unit word at this address, and steps over it. }
function unit_at(var parameters: integer): unit_pointer; extern 'P@FUNIT';
{ Starts a READ or WRITE. Between the unit word and the other parameters lie so many more bytes.
  Returns the address after them all. }
function begin_statement(parameters, between: integer; kind: statement_kind; reads: boolean):
  integer; extern 'P@FSTART';
{ These read the parameters of a list item, and return the address after them. }
function decode_item(parameters: integer; var item: list_item): integer; extern 'P@FDITEM';
function decode_array(parameters: integer; var item: list_item): integer; extern 'P@FDARR';
procedure end_statement; extern 'P@FEND';

{ ---- Faults. In a message %i or %t stands for the argument, as for fail. ---- }

{ Fails with the unit's number in front of the message. }
procedure refuse(var u: io_unit; what: literal; argument: integer); extern 'P@FREFUS';
{ Likewise with the record's number too; but takes the ERR= exit if there is one. }
procedure refuse_record(what: literal; argument: integer); extern 'P@FRREC';
{ Likewise with the columns of a field, and its characters. }
procedure refuse_field(first_column, start, length: integer; what: literal); extern 'P@FRFLD';
{ Takes the END= exit, or fails. }
procedure meet_end_of_file; extern 'P@FEOF';

{ ---- Records of the current unit ---- }

{ Opens the current unit, or turns it round, as the statement needs. }
procedure make_ready; extern 'P@FREADY';
procedure read_first_piece; extern 'P@FFIRST';
procedure read_next_piece; extern 'P@FNEXT';
{ Starts a record of this length; of one that is not yet known, if that is maxint. }
procedure begin_output(length: integer); extern 'P@FBOUT';
procedure put_data(from, length: integer); extern 'P@FDATA';
procedure end_output; extern 'P@FEOUT';

{ ---- Lines: formatted records ---- }

procedure read_line; extern 'P@FRLINE';
procedure begin_line; extern 'P@FBLINE';
procedure write_line; extern 'P@FWLINE';
{ Writes these characters as a record, apart from the line. }
procedure put_line(start, length: integer); extern 'P@FPLINE';
{ Makes line_room at least this. }
procedure extend_line(length: integer); extern 'P@FEXTND';

{ The address of the next field, which is then passed. Beyond the end of the line it is blank. }
function take_field(width: integer): integer;
begin
  column := column + width;
  with current^ do
  begin
    if column > line_length then
    begin
      if column > line_room then extend_line(column);
      line_length := column
    end;
    take_field := line + column - width
  end
end;

{ Likewise for output, where a T may have gone back over an earlier field. }
function take_blank_field(width: integer): integer;
begin
  if column < current^.line_length then
    fill(current^.line + column, least(width, current^.line_length - column), ebcdic_blank);
  take_blank_field := take_field(width)
end;

function is_digit(c: char): boolean;
begin
  is_digit := (c >= '0') and (c <= '9')
end;

function upper_case(c: char): char;
begin
  if (c >= 'a') and (c <= 'z') then upper_case := chr(ord(c) + ord('A') - ord('a'))
  else upper_case := c
end;
