{ Errors in input and output: their messages name the unit, the record and the field. }
program ffault;

{$I fortran.inc}
{$I lines.inc}

const
  longest_quotation = 24;

procedure resume_at(place: integer); extern 'P@FRESUM';

procedure take_exit(holder: integer);
begin
  statement := no_statement;
  end_exit := 0;
  error_exit := 0;
  resume_at(words[holder])
end;

procedure add_message(var l: line; what: literal; argument: integer);
var
  at: integer;
begin
  at := integer(what) + 1;
  while at <= integer(what) + bytes[integer(what)] do
  begin
    if chr(bytes[at]) <> '%' then add_char(l, chr(bytes[at]))
    else
    begin
      at := at + 1;
      if chr(bytes[at]) = 'i' then add_integer(l, argument) else add_text(l, literal(argument))
    end;
    at := at + 1
  end
end;

{ The last byte of a line's length and its characters make a literal. }
procedure fail_with(var l: line);
begin
  fail('%t', address(l.characters) - 1, 0)
end;

procedure refuse(var u: io_unit; what: literal; argument: integer);
var
  l: line;
begin
  l.length := 0;
  add_message(l, 'unit %i: ', u.number);
  add_message(l, what, argument);
  fail_with(l)
end;

procedure begin_about_record(var l: line);
begin
  if error_exit <> 0 then take_exit(error_exit);
  l.length := 0;
  add_message(l, 'unit %i', current^.number);
  add_message(l, ', record %i', current^.records)
end;

procedure refuse_record(what: literal; argument: integer);
var
  l: line;
begin
  begin_about_record(l);
  add_text(l, ': ');
  add_message(l, what, argument);
  fail_with(l)
end;

procedure add_quotation(var l: line; start, length: integer);
var
  at: integer;
begin
  add_char(l, '''');
  for at := start to start + least(length, longest_quotation) - 1 do
    if is_printable(chr(bytes[at])) then add_char(l, chr(bytes[at])) else add_char(l, '?');
  if length > longest_quotation then add_text(l, '...');
  add_text(l, ''' ')
end;

procedure refuse_field(first_column, start, length: integer; what: literal);
var
  l: line;
begin
  begin_about_record(l);
  if length <= 1 then add_message(l, ', column %i: ', first_column)
  else
  begin
    add_message(l, ', columns %i', first_column);
    add_message(l, '-%i: ', first_column + length - 1)
  end;
  add_quotation(l, start, length);
  add_text(l, what);
  fail_with(l)
end;

procedure meet_end_of_file;
begin
  if end_exit <> 0 then take_exit(end_exit);
  refuse(current^, 'end of file in place of record %i', current^.records + 1)
end;
