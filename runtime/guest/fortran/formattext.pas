{ Reads a format that the program holds as characters. Outside literals, blanks mean nothing. }
program ftext;

{$I fortran.inc}
{$I formats.inc}

const
  largest_number = 32767;
  { A literal that is not closed must end somewhere. }
  longest_literal = 32767;

procedure refuse_format;
begin
  refuse(current^, 'the format in the array is wrong at character %i', format_at - format_start + 1)
end;

function next: char;
begin
  while bytes[format_at] = ebcdic_blank do format_at := format_at + 1;
  next := upper_case(chr(bytes[format_at]))
end;

function accept(c: char): boolean;
begin
  accept := false;
  if next = c then
  begin
    format_at := format_at + 1;
    accept := true
  end
end;

function number: integer;
var
  n: integer;
begin
  if not is_digit(next) then refuse_format;
  n := 0;
  repeat
    n := 10 * n + ord(next) - ord('0');
    if n > largest_number then refuse_format;
    format_at := format_at + 1
  until not is_digit(next);
  number := n
end;

procedure scan_format_start;
begin
  if not accept('(') then refuse_format
end;

{ 0 for a character that starts no descriptor. }
function code_of(c: char): integer;
begin
  case c of
    '(': code_of := group_code;
    ')': if depth = 0 then code_of := end_code else code_of := group_end_code;
    '/': code_of := slash_code;
    '''': code_of := quoted_code;
    'A': code_of := a_code;
    'D': code_of := d_code;
    'E': code_of := e_code;
    'F': code_of := f_code;
    'G': code_of := g_code;
    'H': code_of := h_code;
    'I': code_of := i_code;
    'L': code_of := l_code;
    'O': code_of := o_code;
    'P': code_of := p_code;
    'T': code_of := t_code;
    'X': code_of := x_code;
    'Z': code_of := z_code;
    otherwise code_of := 0
  end
end;

procedure scan_quoted;
var
  at: integer;
begin
  at := format_at;
  while (chr(bytes[at]) <> '''') or (chr(bytes[at + 1]) = '''') do
  begin
    at := at + 1 + ord(chr(bytes[at]) = '''');
    if at > format_at + longest_literal then refuse_format
  end;
  field.text_at := format_at;
  field.width := at - format_at;
  format_at := at + 1
end;

{ The number in front of P, X and H is no count. }
procedure take_count_as_width;
begin
  field.width := field.count;
  field.count := 1
end;

procedure scan_operands;
begin
  with field do
    case code of
      f_code, e_code, d_code, g_code:
        begin
          width := number;
          places := 0;
          if accept('.') then places := number
        end;
      i_code, t_code, a_code, l_code, z_code, o_code:
        width := number;
      p_code, x_code:
        take_count_as_width;
      h_code:
        begin
          take_count_as_width;
          text_at := format_at;
          format_at := format_at + width
        end;
      quoted_code:
        scan_quoted;
      otherwise
    end
end;

procedure scan_descriptor;
var
  is_negative, has_number: boolean;
begin
  while accept(',') do ;
  is_negative := accept('-');
  has_number := is_negative or accept('+') or is_digit(next);
  with field do
  begin
    if has_number then count := number else count := 1;
    if is_negative then count := -count;
    code := code_of(next);
    if (code = 0) or (count <= 0) and (code <> p_code)
      or not has_number and ((code = p_code) or (code = h_code)) then refuse_format;
    format_at := format_at + 1
  end;
  scan_operands
end;
