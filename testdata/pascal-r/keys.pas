{ p8000: dialect pascal-r }
{ Keys of every type, packed and not. }
program keys(output);
type suit = (club, heart, spade);
     name = packed array [1..3] of char;
     long = packed array [1..300] of char;
     loose = record c: char; n: name; x: real; b: boolean; s: suit; d: 0..9; i: integer end;
     tight = packed record c: char; n: name; x: real; b: boolean; s: suit; d: 0..9; i: integer end;
var every: relation <i> of loose;
    bychar: relation <c> of tight;
    byname: relation <n> of tight;
    byreal: relation <x> of loose;
    mixed: relation <b, s, d> of tight;
    texts: relation <t> of record t: long; n: integer end;
    t: tight;
    l: long;
    k: integer;

begin
  every := [<'1', 'b  ', -2.5, true, club, 9, maxint>, <'a', 'B  ', 0, false, spade, 0, -maxint>,
            <'A', 'ba ', 1e-9, true, club, 3, 0>, <' ', '1  ', -1e9, false, heart, 4, -1>];
  bychar := every; byname := every; byreal := bychar; mixed := every;
  for each e in every: true do write(e.i);
  writeln;
  for each e in bychar: true do write(e.c:2);
  for each e in byname: true do write(e.n:4);
  for each e in byreal: true do write(e.d:2);
  for each e in mixed: true do write(e.b:6, ord(e.s):2, e.d:2);
  writeln;
  writeln(bychar = every, byreal = mixed:6, byreal[0].n:4, byreal[1 - 3.5].c:2,
    mixed[true, club, 3].n:4, byname['ba '].c:2, bychar['a'] in every:6, every[0] = bychar['A']:6);

  { What a field cannot hold is in no element, even if its last byte is. }
  k := 256 + 3;
  writeln(mixed[true, club, k] in mixed, <'A', 'ba ', 1e-9, true, club, k, 0> in mixed:6,
    some e in mixed ((e.b = true) and (e.s = club) and (e.d = k)):6);
  mixed :- [<'A', 'ba ', 1e-9, true, club, k, 0>, <'1', 'b  ', -2.5, true, club, 9, maxint>];
  mixed[false, spade, 0] := every[-maxint];
  mixed[false, heart, 4].c := '*';
  low(mixed, t);
  writeln(size(mixed), t.c:2);

  for k := 1 to 300 do l[k] := '.';
  for k := 3 downto 1 do begin l[300] := chr(ord('0') + k); texts :+ [<l, k>] end;
  for each e in texts: true do write(e.n:2);
  writeln(texts[l].n:2)
end.
