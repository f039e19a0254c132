{ Errors, the operating system's general services, and operations on bytes. }

{ Ends the program with a message and the post-mortem dump. In the message these stand for
  the next argument: %i an integer, %c an EBCDIC character, %t a literal,
  %f a file's name, %l a file's name and line. %r stands for x. }
procedure fail(what: literal; first, second: integer); extern 'P@FAIL';
procedure fail_with_real(what: literal; x: real); extern 'P@FAILR';
procedure fail_for_time; extern 'P@LATE';

{ Storage from the system, or 0 if there is none. }
function get_storage(length: integer): integer; extern 'P@GETM';
procedure free_storage(start, length: integer); extern 'P@FREEM';

{ Writes EBCDIC text to the job log. }
procedure log(start, length: integer); extern 'P@LOG';
{ Task time since the start, in milliseconds. }
function milliseconds: integer; extern 'P@CLOCK';

procedure fill(start, length, code: integer); extern 'P@FILL';
procedure translate(start, length, table: integer); extern 'P@XLATE';
{ The address of the first byte that differs from code, or of the end. }
function skip_equal(start, length, code: integer): integer; extern 'P@SKIP';

function least(a, b: integer): integer;
begin
  if a < b then least := a else least := b
end;

function greatest(a, b: integer): integer;
begin
  if a > b then greatest := a else greatest := b
end;

{ The program's code for an EBCDIC character. }
function program_code(c: char): integer;
begin
  if to_program = 0 then program_code := ord(c) else program_code := bytes[to_program + ord(c)]
end;

function ebcdic_of(code: integer): char;
begin
  if to_ebcdic = 0 then ebcdic_of := chr(code) else ebcdic_of := chr(bytes[to_ebcdic + code])
end;
