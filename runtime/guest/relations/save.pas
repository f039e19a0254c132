{ Writes a database after the last statement of the program, if it is not what its data set holds. }
program dbwrite;

{$I anchor.inc}
{$I files.inc}
{$I system.inc}
{$I relations.inc}
{$I database.inc}

procedure save(database: integer; var d: database_description); extern 'P@DBSAVE';

{ A run in which one of its files cannot be closed has not ended normally. }
procedure close_files_but_output;
var
  f: file_pointer;
begin
  f := newest_file;
  while f <> nil do
  begin
    if (f <> standard_output) and (f^.its_data_set <> 0) then stop_using(f^);
    f := f^.older
  end
end;

function stored_length(var p: part): integer;
begin
  case p.form of
    byte_part: stored_length := 4;
    char_word_part: stored_length := 1;
    otherwise stored_length := p.length
  end
end;

{ Besides the signature, the schema and the elements there are three words, and two a relation. }
function cards_needed(database: integer; var d: database_description): integer;
var
  length, n, i: integer;
begin
  length := size(signature) + d.schema_length + 4 * (3 + 2 * d.relation_count);
  for n := 1 to d.relation_count do
    with relation_number(n, database)^, its_shape^ do
      for i := 1 to part_count do length := length + count * stored_length(parts[i]);
  cards_needed := (length + card_length - 1) div card_length
end;

procedure save(database: integer; var d: database_description);
var
  s: stream;
  { The stream is either written, or compared with the data set until it differs. }
  is_writing, differs: boolean;
  old: old_contents;

  procedure check_written(result: outcome);
  begin
    if result = full then give_up_saving(d, old);
    if result <> done then fail('I/O error in saving the database %t', name_of(d), 0)
  end;

  procedure turn_card;
  var
    result: outcome;
  begin
    s.column := 0;
    if not is_writing then differs := differs or (get_card(s.its_card) <> done)
    else
    begin
      result := put_card(s.its_card);
      if result <> done then close_cards;
      check_written(result)
    end
  end;

  procedure put_byte(code: integer);
  begin
    if s.column = card_length then turn_card;
    s.column := s.column + 1;
    if is_writing then s.its_card[s.column] := chr(code)
    else if s.its_card[s.column] <> chr(code) then differs := true;
    add_to_checksum(s, code)
  end;

  procedure put_bytes(from, length: integer);
  var
    at: integer;
  begin
    for at := from to from + length - 1 do put_byte(bytes[at])
  end;

  procedure put_word(word: integer);
  begin
    put_bytes(address(word), 4)
  end;

  procedure put_characters(from, length: integer);
  var
    at: integer;
  begin
    if not d.is_translated then put_bytes(from, length)
    else for at := from to from + length - 1 do put_byte(bytes[to_ebcdic + bytes[at]])
  end;

  procedure put_part(var p: part; at: integer);
  begin
    case p.form of
      word_part, real_part: put_bytes(at, p.length);
      byte_part: put_word(bytes[at]);
      char_word_part: put_characters(at + 3, 1);
      char_byte_part, string_part: put_characters(at, p.length)
    end
  end;

  procedure put_relation(var r: relation);
  var
    w: walk;
    element, n: integer;
  begin
    put_word(r.count);
    put_word(checksum(s));
    element := first_of(r, w);
    while (element <> 0) and (is_writing or not differs) do
    begin
      with r.its_shape^ do
        for n := 1 to part_count do put_part(parts[n], element + parts[n].offset);
      element := following(w)
    end
  end;

  procedure put_all;
  var
    n: integer;
  begin
    put_bytes(address(signature), size(signature));
    put_word(format_version);
    put_bytes(schema_of(d), d.schema_length);
    put_word(checksum(s));
    for n := 1 to d.relation_count do put_relation(relation_number(n, database)^);
    put_word(checksum(s));
    while s.column < card_length do put_byte(0);
    if is_writing then turn_card;
    if is_writing then check_written(finish_cards) else close_cards
  end;

  { Changes may have cancelled out. }
  function is_new: boolean;
  var
    n: integer;
    is_changed, has_elements: boolean;
  begin
    is_changed := false;
    has_elements := false;
    for n := 1 to d.relation_count do
    begin
      is_changed := is_changed or relation_number(n, database)^.is_changed;
      has_elements := has_elements or (relation_number(n, database)^.count > 0)
    end;
    is_writing := false;
    differs := false;
    if is_changed then
      case open_stream(s, d) of
        done: put_all;
        empty: differs := has_elements;
        failed: differs := true
      end;
    is_new := differs
  end;

begin
  close_files_but_output;
  { An error from here on would close a data set that is half written. The program has ended, so
    its time limit is lifted, and the margin above the heap is more stack than saving needs. }
  timer := timer_off;
  stack_limit := heap_end;
  if is_new then
  begin
    prepare_room(d, cards_needed(database, d), old);
    if open_cards(address(d.name), to_replace) <> done then
      fail('the database %t cannot be opened to save it', name_of(d), 0);
    is_writing := true;
    start_stream(s);
    put_all
  end
end;
