{ External files, as sequential data sets. }

const
  { Offsets in a DCB, and the bits there. }
  dcb_alignment = 16#20;
    doubleword_buffers = 16#02;
  dcb_format = 16#24;
    format_bits = 16#C0;
    fixed_format = 16#80;
    variable_format = 16#40;
    undefined_format = 16#C0;
    blocked = 16#10;
    spanned = 16#08;
    asa_control = 16#04;
  dcb_dd_name = 16#28;
  dcb_open_flags = 16#30;
    is_open = 16#10;
  dcb_block_size = 16#3E;
  dcb_record_length = 16#52;

  { Options of OPEN and CLOSE. }
  for_input = 0;
  for_in_out = 3;
  for_update = 4;
  for_out_in = 7;
  for_output = 15;
  to_start = 16#10;
  to_end = 16#30;

  longest_block = 32760;
  card_columns = 80;
  { Before each variable-length record, segment and block. }
  descriptor_word = 4;
  { A longer record is beyond the manual; in spanned format it means a stream of lines. }
  longest_printed_record = 256;

  { The results of a transfer that fails. A DCB that has found its data set full is closed. }
  io_error = -1;
  data_set_full = -2;

type
  job_file_block = packed record
    case boolean of
      false: (whole: array [1..22] of real);
      true: (
        data_set_name: packed array [1..44] of char;
        member: system_name;
        flags: 0..255;
        before_kind: packed array [53..85] of char;
        kind, disposition: 0..255;
        before_volume: packed array [88..117] of char;
        volume: packed array [1..6] of char)
  end;

  data_set = record
    dcb: array [1..24] of integer;
    owner: file_pointer;
    { OPEN overlays the DD name in the DCB. }
    name: given_name;
    { It holds other members or earlier records, which depend on its attributes. }
    keeps_attributes: boolean;
    { While one of its members is written on a disk: the name of the library. }
    library: packed array [1..44] of char;
    { Why it cannot be used, or 0. }
    complaint: literal;
    format, record_length: integer;
    is_spanned, has_control, is_stream: boolean;
    { A stream whose lines need no translation and have no limit: most output is that. }
    is_plain: boolean;
    { It may be a terminal, so output is shown before it is read. }
    is_prompted: boolean;
    { For text, unless it is 0. }
    translation: integer;
    { The record or segment that PUT gave, until it is sure to be written. }
    located: integer;
    { Where a record of undefined format is built: PUT must know its length beforehand. }
    draft: integer;
    { The characters that a record may have, and those in its earlier segments. }
    width, column: integer;
    is_continued: boolean;
    { Its end was reached; an I/O error has occurred. }
    is_exhausted, is_broken: boolean
  end;
  data_set_pointer = ^data_set;

{ What the system knows of the DD whose name is at this address. }
function is_unwritten(dd: integer): boolean; extern 'P@UNWRIT';
function is_concatenated(dd: integer): boolean; extern 'P@CONCAT';
{ The TTR0 of a member, or 0 if its library lacks it. }
function member_place(var name: given_name): integer; extern 'P@BLDL';
{ Makes the directory give that place for the member; for 0, removes its entry. }
procedure restore_member(var name: given_name; place: integer); extern 'P@STOW';

{ Opens for the file's mode. }
procedure open_data_set(var f: file_variable); extern 'P@DOPEN';
{ Linked in with the routines that name a file. }
procedure reopen_named(var f: file_variable); weak 'P@REOPEN';
procedure close_data_set(var f: file_variable); extern 'P@DCLOSE';
procedure read_record(var f: file_variable); extern 'P@DREAD';
procedure begin_record(var f: file_variable); extern 'P@DBEGIN';
procedure end_record(var f: file_variable; ending: piece_ending); extern 'P@DEND';
