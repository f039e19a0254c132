{ The run-time error for an argument that a function does not take. }
program refusal;

{$I anchor.inc}

const
  { Offsets of the entry address in a save area, and of the name at an entry. }
  saved_entry = 16;
  entry_name = 4;

procedure fail_in(what, name: literal; n: integer; x: real); extern 'P@FAILR';

procedure refuse_both(what: literal; n: integer; x: real); extern 'P@REFUSE';

procedure refuse_both(what: literal; n: integer; x: real);
var
  name: packed array [0..7] of 0..255;
begin
  move(bitand(words[foreign_frame + saved_entry], address_bits) + entry_name, address(name),
    size(name));
  while name[name[0]] = ebcdic_blank do name[0] := name[0] - 1;
  fail_in(what, literal(address(name)), n, x)
end;
