{ p8000: dialect pascal-r }
{ p8000: dd ARCHIVE=version1.db }
{ The stored database is of format version 1, and must stay readable. Never replace it. }
program reading(archive, output);
type season = (spring, summer, autumn, winter);
     code = packed array [1..3] of char;
var archive: database
               plants: relation <bed, name> of
                         record name: code; height: real; bed: integer; hardy: boolean end;
               nothing: relation <n> of record n: 1..9 end;
               sowings: relation <time, mark> of
                          packed record mark: 'a'..'z'; time: spring..autumn; rows: 0..200 end
             end;
begin
  with archive do
    begin
      for each p in plants: true do writeln(p.bed, p.name:4, p.height:6:2, p.hardy:6);
      writeln(size(nothing));
      for each s in sowings: true do writeln(ord(s.time), s.mark:2, s.rows:4)
    end
end.
