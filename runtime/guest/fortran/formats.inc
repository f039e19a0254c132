{ Editing under a FORMAT. This follows fortran.inc. }

const
  { The codes of a format as IBM's compilers encode it. }
  start_code = 16#02;
  group_code = 16#04;
  count_code = 16#06;
  p_code = 16#08;
  f_code = 16#0A;
  e_code = 16#0C;
  d_code = 16#0E;
  i_code = 16#10;
  t_code = 16#12;
  a_code = 16#14;
  l_code = 16#16;
  x_code = 16#18;
  h_code = 16#1A;
  group_end_code = 16#1C;
  slash_code = 16#1E;
  g_code = 16#20;
  end_code = 16#22;
  z_code = 16#24;
  { Only a format that is text has these: a literal in which apostrophes are still doubled; octal. }
  quoted_code = 16#26;
  o_code = 16#28;

  exponent_width = 4;
  { These are exact as reals. }
  exact_powers = 22;
  powers_of_ten = (# 1E0, 1E1, 1E2, 1E3, 1E4, 1E5, 1E6, 1E7, 1E8, 1E9, 1E10, 1E11, 1E12, 1E13, 1E14,
    1E15, 1E16, 1E17, 1E18, 1E19, 1E20, 1E21, 1E22 #): array [0..exact_powers] of real;

procedure begin_format(start: integer; is_text: boolean); extern 'P@FBFMT';
procedure edit_item(var item: list_item); extern 'P@FEDIT';
procedure end_format; extern 'P@FEFMT';
{ Reads the next descriptor of a format in an array into field, or its first parenthesis. }
procedure scan_descriptor; extern 'P@FSCAN';
procedure scan_format_start; extern 'P@FSCAN1';

{ These fill a field that is blank. }
procedure put_integer(start, width, n: integer); extern 'P@FPUTI';
procedure put_real(start: integer; var how: edit; at, length: integer); extern 'P@FPUTR';
{ These edit one element into, or out of, the next field of the line. }
procedure write_field(at, length, kind: integer); extern 'P@FOUT';
procedure read_field(at, length, kind: integer); extern 'P@FIN';
{ Converts characters, which came from this column, as the descriptor says. }
procedure convert_field(first_column, start: integer; var how: edit; at, length: integer);
  extern 'P@FCONV';

{ G edits an element according to its type. }
function code_for(code, kind: integer): integer;
begin
  if code <> g_code then code_for := code
  else if kind <= logical4 then code_for := l_code
  else if kind <= integer4 then code_for := i_code
  else if kind = characters then code_for := a_code
  else code_for := g_code
end;

function integer_at(at, length: integer): integer;
begin
  if length >= 4 then integer_at := words[at]
  else if length >= 2 then integer_at := halves[at]
  else integer_at := bytes[at]
end;
