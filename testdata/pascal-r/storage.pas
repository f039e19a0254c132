{ p8000: dialect pascal-r }
{ p8000: flags --region 256K }
{ Each way out of a scope frees its relations and ends its loops: any leak would fill the region. }
program storage(output);
label 1, 2, 3;
type wide = record k, group: integer; pad: packed array [1..500] of char end;
     wides = relation <k> of wide;
     holder = record parts: array [1..2] of wides end;
var base: wides;
    w: wide;
    h: ^holder;
    round, count: integer;

function escape(r: wides): boolean;
  var own: holder;
begin
  own.parts[2] := r;
  with base[1] do for each x in base: true do goto 1;
  escape := true
end;

procedure nested(depth: integer);
  label 9;
  var mine: wides;
  procedure leave(r: wides);
  begin for each x in [each y in r: true]: true do goto 9 end;
begin
  mine := base;
  if depth > 0 then nested(depth - 1);
  leave(mine);
9: mine :+ [<0, 0, w.pad>];
  count := count + size(mine)
end;

begin
  for round := 1 to 500 do w.pad[round] := '.';
  for round := 1 to 17 do base :+ [<round, round mod 3, w.pad>];
  count := 0;
  for round := 1 to 400 do
    begin
      if some x in [each y in base: true] (escape([each y in base: y.k >= x.k])) then;
1:    for each x in [each y in base: true]: true do
        begin
          for each y in base, each z in [x]: true do if y.k = 2 then goto 2;
2:        if x.k = 3 then goto 3
        end;
3:    nested(1);
      new(h); h^.parts[1] := base; h^.parts[1] := [each x in base: x.k > 1]; dispose(h);
      while size([each x in base: true]) = 0 do;
      count := count + size([<x.k> of each x in base, each y in [each z in base: true]:
                              (x.group = y.group) and (y in [each z in base: z.k < 3])]);
      base[17] := < >;
      base :+ [<17, 2, w.pad>]
    end;
  writeln(count)
end.
