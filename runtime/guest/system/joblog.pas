{ Messages to the job log. }
program joblog;

{$I anchor.inc}
{$I files.inc}
{$I system.inc}

const
  { What every system takes in one message. }
  longest_message = 120;
  has_routing_codes = 16#8000;
  for_the_programmer = 16#0020;

type
  wto_list = array [1..32] of integer;

procedure write_to_operator(var list: wto_list); extern 'P@WTO';
procedure halt_program; extern 'P@HALT';

procedure log_string(start, length: integer); extern 'P@MSG';
procedure halt_with_message(start, length: integer); extern 'P@HALTM';

{ A long text takes several messages. The table translates it to EBCDIC, unless it is 0. }
procedure send(start, length, table: integer);
var
  list: wto_list;
  at, part: integer;
begin
  flush_output;
  at := address(list);
  while length > 0 do
  begin
    part := least(length, longest_message);
    halves[at] := 4 + part;
    halves[at + 2] := has_routing_codes;
    move(start, at + 4, part);
    if table <> 0 then translate(at + 4, part, table);
    words[at + 4 + part] := for_the_programmer;
    write_to_operator(list);
    start := start + part;
    length := length - part
  end
end;

{ A long line of the library's own is broken at a blank. }
procedure log(start, length: integer);
var
  part: integer;
begin
  while length > longest_message do
  begin
    part := longest_message;
    while (part > longest_message div 2) and (bytes[start + part] <> ebcdic_blank) do
      part := part - 1;
    send(start, part, 0);
    start := start + part;
    length := length - part
  end;
  send(start, length, 0)
end;

procedure log_string(start, length: integer);
begin
  send(start, length, to_ebcdic)
end;

procedure halt_with_message(start, length: integer);
begin
  log_string(start, length);
  halt_program
end;
