{ The DCB exit: completes and checks the attributes that the DD statement or the label gave. }
program defaults;

{$I anchor.inc}
{$I files.inc}
{$I dialects.inc}
{$I system.inc}
{$I datasets.inc}

const
  print_positions = 132;
  least_default_block = 2000;

procedure complete_attributes(var ds: data_set); extern 'P@ATTRIB';

{ A complaint waits until OPEN has returned; the attributes are made such that it will. }
procedure complete_attributes(var ds: data_set);
var
  format, record_length, block_size: integer;
  is_complete: boolean;

  function is(kind: integer): boolean;
  begin
    is := bitand(format, format_bits) = kind
  end;

  function has(bit: integer): boolean;
  begin
    has := bitand(format, bit) <> 0
  end;

  function prefix_length: integer;
  begin
    prefix_length := descriptor_word * ord(is(variable_format))
  end;

  procedure for_text;
  var
    is_cards: boolean;
  begin
    is_cards := (ds.owner = standard_input)
      or (dialect in card_wide_text) and (ds.owner <> standard_output);
    if is(0) then
      if ds.owner = standard_input then format := fixed_format + blocked
      else if is_cards then format := variable_format + blocked
      else format := variable_format + blocked + asa_control;
    if (block_size <> 0) and (is(undefined_format) or ((record_length = 0) and not has(blocked)))
    then record_length := block_size - prefix_length
    else if record_length = 0 then
    begin
      if is_cards then record_length := card_columns + prefix_length
      else record_length := print_positions + ord(has(asa_control)) + prefix_length;
      if (block_size <> 0) and is(variable_format) then
        record_length := least(record_length, block_size - descriptor_word)
    end;
    if record_length <= prefix_length + ord(has(asa_control)) then
    begin
      ds.complaint := 'has an LRECL that leaves no room for text';
      record_length := card_columns;
      block_size := 0
    end
  end;

  { The layout by which records of the given length hold a component; as_stored if none does. }
  function layout_for(var d: file_description): record_layout;
  begin
    layout_for := as_stored;
    if (record_length = 1) and (bitand(d.kind, byte_kind) <> 0) then layout_for := one_byte
    else if (dialect in pads_records) and (record_length = bitand(d.component_length + 3, -4)) then
      if bitand(d.kind, packed_byte_kind) <> 0 then layout_for := byte_in_word
      else if record_length <> d.component_length then layout_for := padded_to_words
  end;

  procedure for_components;
  var
    needed: integer;
  begin
    { Each component of a segmented file comes after a byte that tells it from a mark. }
    needed := least(ds.owner^.description^.component_length + ord(ds.owner^.is_segmented),
      longest_block);
    if is(0) then format := fixed_format + blocked;
    if (record_length = 0) and not has(blocked) then record_length := block_size;
    if not ds.owner^.is_segmented then ds.owner^.layout := layout_for(ds.owner^.description^);
    if ds.owner^.layout <> as_stored then needed := record_length;
    if not is(fixed_format) then
    begin
      ds.complaint := 'is not text, so its RECFM must be F, FB or FBS';
      format := fixed_format + blocked;
      block_size := 0
    end
    else if (record_length <> 0) and (record_length <> needed) then
    begin
      if (ds.owner^.mode = reading) or ds.keeps_attributes then
        ds.complaint := 'has an LRECL that is not the length of a component';
      block_size := 0
    end;
    record_length := needed
  end;

  function block_fits: boolean;
  begin
    if is(fixed_format) then block_fits := block_size mod record_length = 0
    else block_fits := has(spanned) or (block_size >= record_length + prefix_length)
  end;

  procedure choose_block_size;
  begin
    block_size := record_length;
    if has(blocked) and not is(undefined_format) then
      block_size := (least_default_block + record_length - 1) div record_length * record_length;
    block_size := least(block_size + prefix_length, longest_block)
  end;

begin
  format := bytes[address(ds) + dcb_format];
  record_length := halves[address(ds) + dcb_record_length];
  block_size := halves[address(ds) + dcb_block_size];
  is_complete := not is(0) and (block_size <> 0);
  if ds.owner^.is_text then for_text else for_components;
  if (block_size <> 0) and not block_fits then
  begin
    ds.complaint := 'has a BLKSIZE that does not suit its LRECL';
    block_size := 0
  end;
  if block_size = 0 then choose_block_size;
  { OPEN for output copies the attributes into the label. }
  if not (ds.keeps_attributes and is_complete and (integer(ds.complaint) <> 0)) then
  begin
    bytes[address(ds) + dcb_format] := format;
    halves[address(ds) + dcb_record_length] := record_length;
    halves[address(ds) + dcb_block_size] := block_size
  end;

  ds.format := bitand(format, format_bits);
  ds.record_length := record_length;
  ds.width := record_length - prefix_length;
  ds.is_spanned := is(variable_format) and has(spanned);
  ds.has_control := has(asa_control);
  ds.is_stream := ds.is_spanned and not ds.has_control and (record_length > longest_printed_record)
end;
