{ Steps through a FORMAT in time with the list. }
program format;

{$I fortran.inc}
{$I formats.inc}

const
  negative_scale = 16#80;

procedure refuse_damage;
begin
  refuse(current^, 'the FORMAT is damaged at byte %i', format_at - format_start + 1)
end;

procedure decode_descriptor;
var
  at: integer;
begin
  at := format_at;
  with field do
  begin
    count := 1;
    if bytes[at] = count_code then
    begin
      count := bytes[at + 1];
      at := at + 2
    end;
    code := bytes[at];
    width := bytes[at + 1];
    case code of
      f_code, e_code, d_code, g_code:
        begin
          places := bytes[at + 2];
          format_at := at + 3
        end;
      i_code, t_code, a_code, l_code, x_code, z_code:
        format_at := at + 2;
      h_code:
        begin
          text_at := at + 2;
          format_at := text_at + width
        end;
      group_code:
        begin
          count := width;
          format_at := at + 2
        end;
      p_code:
        begin
          if width >= negative_scale then width := negative_scale - width;
          format_at := at + 2
        end;
      group_end_code, slash_code, end_code:
        format_at := at + 1;
      otherwise refuse_damage
    end
  end
end;

procedure begin_format(start: integer; is_text: boolean);
begin
  format_start := start;
  format_at := start;
  format_is_text := is_text;
  if is_text then scan_format_start
  else if bytes[start] = start_code then format_at := start + 1
  else refuse_damage;
  reversion := format_at;
  has_met_field := false;
  field.count := 0;
  scale_factor := 0;
  depth := 0
end;

procedure next_line;
begin
  if is_reading then read_line else write_line
end;

procedure enter_group(start: integer);
begin
  if depth = 0 then reversion := start;
  if depth = deepest_group then
    refuse(current^, 'the FORMAT has groups more than %i deep', deepest_group);
  depth := depth + 1;
  groups[depth].first := format_at;
  groups[depth].passes_left := field.count - 1
end;

procedure end_group;
begin
  if depth = 0 then refuse_damage;
  with groups[depth] do
    if passes_left <= 0 then depth := depth - 1
    else
    begin
      passes_left := passes_left - 1;
      format_at := first
    end
end;

procedure write_quoted;
var
  at: integer;
begin
  at := field.text_at;
  while at < field.text_at + field.width do
  begin
    bytes[take_field(1)] := bytes[at];
    at := at + 1 + ord(chr(bytes[at]) = '''')
  end
end;

{ Input replaces the text in the FORMAT. }
procedure edit_literal;
begin
  if is_reading then move(take_field(field.width), field.text_at, field.width)
  else if field.code = quoted_code then write_quoted
  else move(field.text_at, take_field(field.width), field.width)
end;

procedure skip_columns;
var
  start: integer;
begin
  if is_reading then column := column + field.width
  else start := take_blank_field(field.width)
end;

{ Obeys the FORMAT up to the next descriptor that takes an item, or else up to its end. }
function finds_field: boolean;
var
  start, n: integer;
  goes_on: boolean;
begin
  goes_on := true;
  repeat
    start := format_at;
    if format_is_text then scan_descriptor else decode_descriptor;
    case field.code of
      group_code: enter_group(start);
      group_end_code: end_group;
      p_code: scale_factor := field.width;
      t_code: column := greatest(0, field.width - 1);
      x_code: skip_columns;
      h_code, quoted_code: for n := 1 to field.count do edit_literal;
      slash_code: for n := 1 to field.count do next_line;
      otherwise goes_on := false
    end
  until not goes_on;
  finds_field := field.code <> end_code
end;

procedure find_field;
begin
  while not finds_field do
  begin
    if not has_met_field then refuse(current^, 'the FORMAT has no field for a list item', 0);
    has_met_field := false;
    format_at := reversion;
    depth := 0;
    next_line
  end;
  has_met_field := true
end;

{ A complex number takes two fields. }
procedure edit_item(var item: list_item);
var
  at, length, kind, count: integer;
begin
  at := item.at;
  length := item.length;
  kind := item.kind;
  count := item.count;
  if (kind = complex8) or (kind = complex16) then
  begin
    kind := kind + real8 - complex16;
    length := length div 2;
    count := 2 * count
  end;
  while count > 0 do
  begin
    if field.count <= 0 then find_field;
    field.count := field.count - 1;
    if is_reading then read_field(at, length, kind) else write_field(at, length, kind);
    at := at + length;
    count := count - 1
  end
end;

procedure end_format;
var
  has_field_left: boolean;
begin
  has_field_left := (field.count > 0) or finds_field;
  if not is_reading then write_line
end;
