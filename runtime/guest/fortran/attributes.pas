{ The DCB exit of a unit: completes and checks what the DD statement or the label gave. }
program fattr;

{$I fortran.inc}
{$I units.inc}

const
  { IBM's default, so that its library reads our unformatted data sets without being told. }
  binary_block = 800;
  text_block = 6000;

procedure complete_attributes(var u: io_unit); extern 'P@FATTR';

{ Lines for a terminal or a printer are not held back in a block. }
function default_format(var u: io_unit): integer;
begin
  if u.is_binary then default_format := variable_format + spanned
  else if can_be_positioned(u) then default_format := variable_format + blocked
  else default_format := undefined_format
end;

function default_block_size(var u: io_unit): integer;
begin
  if u.is_binary then default_block_size := binary_block else default_block_size := text_block
end;

{ A complaint waits until OPEN has returned; the attributes are made such that it will. }
procedure complain(var u: io_unit);
begin
  u.complaint := 'its BLKSIZE does not suit its LRECL';
  u.record_length := card_columns;
  u.block_size := card_columns + descriptor_word * ord(u.format = variable_format)
end;

procedure for_fixed(var u: io_unit);
begin
  with u do
  begin
    if (record_length = 0) and not is_blocked then record_length := block_size;
    if record_length = 0 then record_length := card_columns;
    if block_size = 0 then
      block_size := greatest(1, ord(is_blocked) * text_block div record_length) * record_length;
    if not is_blocked then block_size := least(block_size, record_length);
    if block_size mod record_length <> 0 then complain(u)
  end
end;

procedure for_variable(var u: io_unit);
begin
  with u do
  begin
    if block_size = 0 then
      if (record_length <= 0) or is_blocked then
        block_size := greatest(default_block_size(u), record_length + descriptor_word)
      else block_size := record_length + descriptor_word;
    block_size := least(block_size, longest_block);
    { LRECL=X reads as a negative number. }
    if record_length <= 0 then record_length := block_size - descriptor_word;
    if (least(record_length, block_size - descriptor_word) <= descriptor_word)
      or not is_spanned and (record_length > block_size - descriptor_word) then complain(u)
  end
end;

procedure for_undefined(var u: io_unit);
begin
  with u do
  begin
    if block_size = 0 then block_size := record_length;
    if block_size = 0 then block_size := default_block_size(u);
    record_length := block_size;
    is_blocked := false
  end
end;

procedure complete_attributes(var u: io_unit);
var
  flags: integer;
begin
  flags := bytes[address(u) + dcb_format];
  if bitand(flags, format_bits) = 0 then flags := flags + default_format(u);
  u.format := bitand(flags, format_bits);
  u.is_blocked := bitand(flags, blocked) <> 0;
  u.is_spanned := (u.format = variable_format) and (bitand(flags, spanned) <> 0);
  u.record_length := halves[address(u) + dcb_record_length];
  u.block_size := halves[address(u) + dcb_block_size];
  if u.format = fixed_format then for_fixed(u)
  else if u.format = variable_format then for_variable(u)
  else for_undefined(u);
  bytes[address(u) + dcb_format] := flags;
  halves[address(u) + dcb_record_length] := u.record_length;
  halves[address(u) + dcb_block_size] := u.block_size
end;
