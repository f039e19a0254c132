{ Counting loops whose limits are unknown when compiling, and lie at the ends of the integers. }
program limits(input, output);
var largest, least, i, trips: integer;

function up(first, last: integer): integer;
var i, trips: integer;
begin
  trips := 0;
  for i := first to last do trips := trips + 1;
  up := trips
end;

function down(first, last: integer): integer;
var i, trips: integer;
begin
  trips := 0;
  for i := first downto last do trips := trips + 1;
  down := trips
end;

begin
  read(largest);
  least := -largest - 1;
  writeln(up(largest - 2, largest):2, up(largest, largest):2, up(least, least + 1):2, up(1, least):2);
  writeln(down(least + 2, least):2, down(least, least):2, down(largest, largest - 1):2, down(0, 1):2);
  trips := 0;
  for i := largest - 1 to largest do trips := trips + up(i, largest);
  writeln(trips:2)
end.
