{ p8000: dialect pascal-r }
{ The condition of for each is tried on each element when its turn comes. }
program foreach(output);
type row = record k, next, group: integer end;
     link = ^cell;
     cell = record k: integer; rest: link end;
var r: relation <k> of row;
    i, wanted, calls, sum: integer;
    p, q: link;

function counted: integer;
begin calls := calls + 1; counted := calls end;

function twice(n: integer): integer;
  var sum: integer;
begin sum := n + n; twice := sum end;

procedure bump(var n: integer);
begin n := n + 1 end;

procedure look(var e: row);
begin write(e.k:3) end;

begin
  for i := 1 to 40 do r :+ [<i, i * 7 mod 41, i mod 4>];
  wanted := 1;
  for each x in r: x.k = wanted do begin write(x.k:3); wanted := x.next end;
  writeln;
  calls := 0;
  writeln(size([each x in r: x.k = counted]), size([each x in r: x.k = twice(4)]));

  { The later rounds have an index, which the body makes out of date in each way that it can. }
  for i := 1 to 12 do
    begin
      sum := 0;
      for each x in r: x.group = 0 do sum := sum + x.k;
      for each x in r: x.group = 0 do sum := sum + x.k;
      for each x in r: x.group = 0 do sum := sum + x.k;
      for each x in r: x.group = 0 do sum := sum + x.k;
      for each x in r: x.group = 0 do sum := sum + x.k;
      for each x in r: x.group = 0 do
        begin
          sum := sum + 1000;
          if x.k = 4 then
            case i mod 6 of
              0: r[3 * i].group := 0;
              1: r :& [<3 * i + 2, 0, 0>];
              2: r[3 * i] := <3 * i, 0, 0>;
              3: with r[3 * i] do group := 0;
              4: bump(r[2 * i].group);
              5: r := [<y.k, y.next, y.group * ord(y.k <> 3 * i)> of each y in r: true]
            end
        end;
      write(sum:6)
    end;
  writeln;
  with r[39] do
    begin
      for i := 1 to 9 do sum := size([each x in r: x.group = 3]);
      group := 7;
      writeln(sum - size([each x in r: x.group = 3]), size([each x in r: x.group = 7]))
    end;

  { The control variable is a copy. }
  for each x in r: x.k < 3 do
    begin r[x.k].next := 0; write(x.next:3); x.group := 9; r :& [x]; look(x) end;
  writeln(r[2].next:3, r[2].group:3);

  { A constructor is computed first, so its source may change. }
  for each x in [each y in r: y.k > 2]: true do r[x.k] := < >;
  for each x in r, each y in r: x.k <= y.k do write(x.k:2, y.k:1);
  writeln;

  { No value is looked for after the last element. }
  new(p); new(q); p^.k := 1; p^.rest := q; q^.k := 2; q^.rest := nil;
  for each x in r: x.k = p^.k do p := p^.rest;
  r := [];
  for each x in r: x.k = p^.k do;
  writeln(p = nil)
end.
