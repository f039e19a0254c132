{ Text files, character by character. Characters are in the program's character set. }

function at_end_of_file(var f: file_variable): boolean; extern 'P@EOF';
function read_char(var f: file_variable): integer; extern 'P@RDC';

procedure write_char(var f: file_variable; code: integer); extern 'P@WRC';
procedure write_line(var f: file_variable); extern 'P@WRLN';
procedure write_repeated(var f: file_variable; code, count: integer); extern 'P@REPEAT';
{ Writes the blanks that bring so many characters up to the width. }
procedure pad(var f: file_variable; length, width: integer); extern 'P@PAD';

procedure emit(var f: file_variable; code: integer);
begin
  if f.cursor >= f.write_limit then make_room(f);
  bytes[f.cursor] := code;
  f.cursor := f.cursor + 1
end;

{ The EBCDIC character under the cursor, which a blank stands for at the end of a line. }
function next_char(var f: file_variable): char;
begin
  if f.cursor >= f.read_limit then look(f);
  if f.cursor < f.read_limit then next_char := ebcdic_of(bytes[f.cursor]) else next_char := ' '
end;
