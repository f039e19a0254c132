{ What the readers of integers and reals share. }

{ Steps over a sign, and tells whether it was a minus. }
function read_sign(var f: file_variable): boolean; extern 'P@SIGN';
{ Whether a digit, perhaps after a sign, follows the character under the cursor. }
function is_before_number(var f: file_variable; may_have_sign: boolean): boolean; extern 'P@AHEAD';
procedure fail_for_digit(var f: file_variable); extern 'P@NODIG';
procedure skip_blanks_in_line(var f: file_variable); extern 'P@BLANKS';

{ The value of the digit under the cursor, or -1. }
function next_digit(var f: file_variable): integer;
var
  digit: integer;
begin
  if (f.cursor >= f.read_limit) and (f.ending = goes_on) then look(f);
  digit := -1;
  if f.cursor < f.read_limit then digit := bytes[f.cursor] - zero_code;
  if (digit < 0) or (digit > 9) then next_digit := -1 else next_digit := digit
end;
