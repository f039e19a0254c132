{ Errors that show the key of an element. }
program rlkeys;

{$I anchor.inc}
{$I system.inc}
{$I lines.inc}
{$I relations.inc}

const
  real_digits = 13;
  longest_string = 40;

procedure add_string(var l: line; start, length: integer);
var
  at: integer;
  c: char;
begin
  add_char(l, '''');
  for at := start to start + least(length, longest_string) - 1 do
  begin
    c := ebcdic_of(bytes[at]);
    if is_printable(c) then add_char(l, c) else add_char(l, '?')
  end;
  add_char(l, '''');
  if length > longest_string then add_text(l, '...')
end;

procedure add_part(var l: line; var p: part; at: integer);
begin
  case p.form of
    word_part: add_integer(l, words[at]);
    byte_part: add_integer(l, bytes[at]);
    char_word_part: add_string(l, at + 3, 1);
    char_byte_part, string_part: add_string(l, at, p.length);
    real_part: add_real(l, reals[at], real_digits)
  end
end;

procedure fail_for_key(what: literal; s: shape_pointer; element: integer);
var
  l: line;
  n: integer;
begin
  l.length := 0;
  add_char(l, '<');
  for n := 1 to s^.key_count do
  begin
    if n > 1 then add_text(l, ', ');
    add_part(l, s^.parts[n], element + s^.parts[n].offset)
  end;
  add_char(l, '>');
  { With the last byte of its length, a line is a literal. }
  fail(what, address(l.characters) - 1, 0)
end;
