{ What list-directed and NAMELIST input and output share. This follows fortran.inc. }

{ Starts a line, with a blank for carriage control, unless this one has room for so much. }
procedure make_room_for(width: integer); extern 'P@FROOM';
function value_width(kind: integer): integer; extern 'P@FWIDTH';
procedure write_value(at, length, kind: integer); extern 'P@FVALUE';

procedure begin_constants; extern 'P@FBCONS';
{ The next character of the line in upper case; a blank at its end. }
function peek: char; extern 'P@FPEEK';
{ Goes on to other lines until there is a character. }
procedure skip_blanks; extern 'P@FSKIP';
{ Passes blanks, and the comma that ends the last constant. }
procedure pass_separator; extern 'P@FSEPAR';
{ Assigns the next constant to the first of so many elements, unless it is null. A literal may fill
  more. Returns how many elements it has passed. }
function read_value(at, length, kind, count: integer): integer; extern 'P@FRVAL';

procedure write_char(c: char);
begin
  bytes[take_field(1)] := ord(c)
end;
