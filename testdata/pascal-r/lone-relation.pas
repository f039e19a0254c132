{ p8000: dialect pascal-r }
{ p8000: dd PLANTS=version1.db }
{ p8000: status 8 }
{ p8000: stdout "NOTHING.N: INTEGER 1..9, KEY 1" where the program has no more }
{ A relation in the heading is a database of one relation, so it agrees with the start of this. }
program lone(plants, output);
var plants: relation <bed, name> of
              record name: packed array [1..3] of char; height: real; bed: integer; hardy: boolean end;
begin
end.
