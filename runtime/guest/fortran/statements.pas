{ Decodes the parameters that follow a call of the library, and passes each list item on. }
program fstmt;

{$I fortran.inc}
{$I units.inc}
{$I formats.inc}

const
  { In the first byte of a unit word. }
  has_record_number = 16#80;
  is_find = 16#40;
  has_error_exit = 16#20;
  has_end_exit = 16#10;
  is_standard_unit = 16#04;
  { Also in a record word; in a format word it means text. }
  is_variable = 16#01;
  count_bits = 16#FFFFF;

procedure transfer_listed(var item: list_item); weak 'P@FLITEM';

function formatted_read(parameters: integer): integer; extern 'P@FREAD';
function formatted_write(parameters: integer): integer; extern 'P@FWRITE';
function unformatted_read(parameters: integer): integer; extern 'P@FUREAD';
function unformatted_write(parameters: integer): integer; extern 'P@FUWRIT';
function one_item(parameters: integer): integer; extern 'P@FITEM';
function whole_array(parameters: integer): integer; extern 'P@FARRAY';
function end_of_list(parameters: integer): integer; extern 'P@FDONE';

function has_flag(word_at, flag: integer): boolean;
begin
  has_flag := bitand(bytes[word_at], flag) <> 0
end;

function address_in(word_at: integer): integer;
begin
  address_in := bitand(words[word_at], address_bits)
end;

function number_in(word_at: integer): integer;
begin
  if has_flag(word_at, is_variable) then number_in := words[address_in(word_at)]
  else number_in := address_in(word_at)
end;

function unit_at(var parameters: integer): unit_pointer;
var
  number: integer;
begin
  if timer = timer_expired then fail_for_time;
  if statement <> no_statement then
    refuse(current^, 'a function in the list does input or output of its own', 0);
  number := number_in(parameters);
  if has_flag(parameters, is_standard_unit) then number := number + reader_unit - 1;
  parameters := parameters + 4;
  unit_at := unit_numbered(number)
end;

function begin_statement(parameters, between: integer; kind: statement_kind; reads: boolean):
  integer;
var
  at, record_word: integer;

  function optional(flag: integer): integer;
  begin
    optional := 0;
    if has_flag(parameters, flag) then
    begin
      optional := at;
      at := at + 4
    end
  end;

begin
  at := parameters;
  current := unit_at(at);
  at := at + between;
  record_word := optional(has_record_number);
  end_exit := optional(has_end_exit);
  if end_exit <> 0 then end_exit := address_in(end_exit);
  error_exit := optional(has_error_exit);
  if error_exit <> 0 then error_exit := address_in(error_exit);
  statement := kind;
  is_reading := reads;
  if record_word = 0 then make_ready
  else if current^.record_count = 0 then refuse(current^, 'direct access needs a DEFINE FILE', 0)
  else seek_record(current^, number_in(record_word));
  if not reads then begin_line;
  begin_statement := at
end;

procedure end_statement;
begin
  statement := no_statement;
  end_exit := 0;
  error_exit := 0;
  if (current^.access = stream) and not is_reading then flush_output
end;

{ As part of an address: 0 for register 0. The caller's save area has 14, 15 and then 0 to 12. }
function callers_register(number: integer): integer;
const
  saved_14 = 12;
begin
  if number = 0 then callers_register := 0
  else if number = 13 then callers_register := foreign_frame
  else callers_register := words[foreign_frame + saved_14 + 4 * bitand(number + 2, 15)]
end;

function decode_item(parameters: integer; var item: list_item): integer;
var
  word: integer;
begin
  word := words[parameters];
  item.length := shiftright(word, 24);
  item.kind := bitand(shiftright(word, 20), 15);
  item.count := 1;
  item.at := bitand(callers_register(bitand(shiftright(word, 16), 15))
    + callers_register(bitand(shiftright(word, 12), 15)) + bitand(word, 16#FFF), address_bits);
  decode_item := parameters + 4
end;

function decode_array(parameters: integer; var item: list_item): integer;
begin
  item.at := address_in(parameters);
  item.length := bytes[parameters + 4];
  item.kind := shiftright(bytes[parameters + 5], 4);
  item.count := bitand(words[parameters + 4], count_bits);
  if item.kind = characters then
  begin
    item.length := item.length * item.count;
    item.count := 1
  end;
  decode_array := parameters + 8
end;

function begin_formatted(parameters: integer; reads: boolean): integer;
begin
  begin_formatted := begin_statement(parameters, 4, formatted, reads);
  begin_format(address_in(parameters + 4), has_flag(parameters + 4, is_variable));
  if reads then read_line
end;

function formatted_read(parameters: integer): integer;
begin
  formatted_read := begin_formatted(parameters, true)
end;

function formatted_write(parameters: integer): integer;
begin
  formatted_write := begin_formatted(parameters, false)
end;

function unformatted_read(parameters: integer): integer;
begin
  if has_flag(parameters, is_find) then
    unformatted_read := begin_statement(parameters, 0, finding, true)
  else
  begin
    unformatted_read := begin_statement(parameters, 0, unformatted, true);
    read_first_piece
  end
end;

function unformatted_write(parameters: integer): integer;
begin
  unformatted_write := begin_statement(parameters, 0, unformatted, false);
  begin_output(maxint)
end;

{ An unformatted list goes on in the next record of a direct-access unit. }
procedure get_data(into, length: integer);
var
  part: integer;
begin
  with current^ do
    while length > 0 do
    begin
      if cursor = limit then
        if access = direct then read_first_piece
        else if is_last_piece then refuse_record('the list is longer than the record', 0)
        else read_next_piece;
      part := least(length, limit - cursor);
      move(cursor, into, part);
      cursor := cursor + part;
      into := into + part;
      length := length - part
    end
end;

procedure transfer(var item: list_item);
begin
  if statement = formatted then edit_item(item)
  else if statement = free_form then transfer_listed(item)
  else if statement <> unformatted then fail('a list item comes without its READ or WRITE', 0, 0)
  else if is_reading then get_data(item.at, item.count * item.length)
  else put_data(item.at, item.count * item.length)
end;

function one_item(parameters: integer): integer;
var
  item: list_item;
begin
  one_item := decode_item(parameters, item);
  transfer(item)
end;

function whole_array(parameters: integer): integer;
var
  item: list_item;
begin
  whole_array := decode_array(parameters, item);
  transfer(item)
end;

function end_of_list(parameters: integer): integer;
begin
  if statement = no_statement then fail('a list ends without its READ or WRITE', 0, 0);
  if statement = formatted then end_format
  else if (statement = free_form) and not is_reading then write_line
  else if statement = unformatted then
    if is_reading then
      while not current^.is_last_piece do read_next_piece
    else end_output;
  end_statement;
  end_of_list := parameters
end;
