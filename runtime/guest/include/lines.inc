{ Lines of the library's own reports, built in EBCDIC. What does not fit is dropped. }

const
  line_capacity = 200;

type
  line = record
    length: integer;
    characters: packed array [1..line_capacity] of char
  end;

procedure add_char(var l: line; c: char); extern 'P@ADDC';
procedure add_text(var l: line; words_of: literal); extern 'P@ADDT';
{ An external routine's, without the blanks or zeros that pad it. It is linked in with them. }
procedure add_name(var l: line; name: literal); weak 'P@ADDN';
procedure add_integer(var l: line; n: integer); extern 'P@ADDI';
procedure add_hex(var l: line; n, digits: integer); extern 'P@ADDX';
procedure add_real(var l: line; x: real; digits: integer); extern 'P@ADDR';
{ In apostrophes, or as its code if it cannot be printed. }
procedure add_quoted(var l: line; c: char; code: integer); extern 'P@ADDQ';
{ Adds blanks until the line has this length. }
procedure tab_to(var l: line; length: integer); extern 'P@ADDB';

{ Makes output ready for a report, and tells whether it can take one. }
function begin_report: boolean; extern 'P@RBEGIN';
{ Writes the line to output, after a blank for carriage control, and empties it. }
procedure print(var l: line); extern 'P@PRINT';

function is_printable(c: char): boolean;
begin
  is_printable := (ord(c) >= ebcdic_blank) and (ord(c) < 16#FF)
end;
