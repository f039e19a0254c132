{ p8000: dialect pascal-r }
{ p8000: flags --charset ascii }
{ p8000: dd ARCHIVE=written.db }
{ p8000: file written.db version1-written.db }
{ What is written is of format version 1, whatever the character set. }
program writing(archive);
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
  archive.plants := [<'Ivy', 2.5, 7, true>, <'Fig', -0.25, 7, false>, <'Rue', 0, -70000, true>];
  archive.sowings := [<'z', summer, 200>, <'a', autumn, 0>]
end.
