{ File variables. This follows anchor.inc directly, because it adds to the anchor.

  A file is read and written through a window on one piece of it: a record or a segment in a
  QSAM buffer, or a run of bytes in a page of a local file. Compiled code moves the cursor
  within the window by itself, and calls the library at its limit. }

type
  { What the compiler says of a file variable. The letters of its name follow. }
  file_description = packed record
    component_length, kind: integer;
    name_length: 0..255
  end;
  description_pointer = ^file_description;

  file_mode = (unopened, reading, writing);
  { What comes after a piece. }
  piece_ending = (goes_on, ends_line, ends_segment, ends_file);

  { How a record of a data set holds a component. The last two are the ways of 1978. }
  record_layout = (as_stored, one_byte, padded_to_words, byte_in_word);

  system_name = packed array [1..8] of char;
  { What a program calls a data set, in EBCDIC. The member may be blank. }
  given_name = record
    dd, member: system_name
  end;

  file_pointer = ^file_variable;
  file_variable = packed record
    {$I window.fields};
    piece_start, piece_end: integer;
    description: description_pointer;
    newer, older: file_pointer;
    { Of an external file that is open: the address of its data_set. }
    its_data_set: integer;
    { Lines passed in reading; lines that may yet be written, or 0 for any number. }
    lines_read, lines_left: integer;
    segments_passed: integer;
    { Of a local file: its first page, and where the current one is in storage. Otherwise 0. }
    first_page, page_at: integer;
    layout: record_layout;
    mode: file_mode;
    ending: piece_ending;
    is_text, is_external, is_segmented: boolean;
    line_is_open, page_is_due: boolean;
    { The program has used the buffer variable, which now counts in place of the window. }
    buffer_is_held: boolean;
    { The current segment is not empty; the mark after it has been reached. }
    segment_is_open, at_mark: boolean;
    case is_named: boolean of
      true: (name: given_name);
      false: (
        { Of a local file: two more of its pages. In reading: the offset of the next piece, and
          how much of that was read before. }
        last_page, current_page, next_piece, already_read: integer;
        { The buffer variable of every file starts here. }
        buffer: integer)
  end;

var
  standard_input, standard_output, newest_file: file_pointer;

procedure declare_file(var f: file_variable; description: description_pointer); extern 'P@FILE';
procedure close_file(var f: file_variable); extern 'P@CLOSE';
{ Closes the files whose variables lie from low up to high. }
procedure close_files_in(low, high: integer); extern 'P@CLOSIN';
procedure start_standard_files(input_kind, output_kind: integer); extern 'P@STDIO';
{ Closes every external file, output last. }
procedure close_data_sets; extern 'P@CLOSEX';
{ Ends reading or writing. A local file keeps its contents. }
procedure stop_using(var f: file_variable); extern 'P@STOP';
procedure start_reading(var f: file_variable; kind: integer); extern 'P@BEGIN';
procedure reset_file(var f: file_variable); extern 'P@RESET';
procedure rewrite_file(var f: file_variable); extern 'P@REWRIT';
{ Whether f is input or output and stays as it is. Fails if the operation does not apply. }
function is_standard(var f: file_variable; wanted: file_mode; operation: literal): boolean;
  extern 'P@ISSTD';

{ Makes the current component known: cursor < piece_end, or else ending is not goes_on. }
procedure look(var f: file_variable); extern 'P@LOOK';
{ Fails because the file is not being read, or has no more. }
procedure refuse_reading(var f: file_variable); extern 'P@NOREAD';
{ Opens a window with room for at least one byte. }
procedure make_room(var f: file_variable); extern 'P@ROOM';
procedure put_bytes(var f: file_variable; from, length: integer); extern 'P@PUTB';
{ Ends a line or a segment. }
procedure put_ending(var f: file_variable; ending: piece_ending); extern 'P@PUTEND';
{ Lets a terminal show all that was written to output. }
procedure flush_output; extern 'P@FLUSH';

{ For a file that is not text: makes the next component the buffer variable; get; put. }
procedure advance(var f: file_variable); extern 'P@NEXT';
procedure get_component(var f: file_variable); extern 'P@GET';
procedure put_component(var f: file_variable); extern 'P@PUT';

procedure close_window(var f: file_variable);
begin
  f.cursor := 0;
  f.read_limit := 0;
  f.write_limit := 0;
  f.piece_end := 0
end;

procedure pass_line_end(var f: file_variable);
begin
  f.ending := goes_on;
  f.lines_read := f.lines_read + 1
end;
