program calendar(output);

{ The month of April 1964, when System/360 was announced. }

const
  year = 1964;
  month = 4;

type
  weekday = (monday, tuesday, wednesday, thursday, friday, saturday, sunday);

var
  days_in: array [1..12] of 28..31;
  day: integer;

value
  days_in := (# 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 #);

{ Zeller's congruence, which counts January and February with the year before. }
function day_of_week(day, month, year: integer): weekday;
begin
  if month < 3 then
  begin
    month := month + 12;
    year := year - 1
  end;
  day := day + 13 * (month + 1) div 5 + year + year div 4 - year div 100 + year div 400;
  day_of_week := weekday((day + 5) mod 7)
end;

begin
  writeln(' Mo Tu We Th Fr Sa Su');
  for day := 1 to ord(day_of_week(1, month, year)) do write(' ':3);
  for day := 1 to days_in[month] do
  begin
    write(day:3);
    if (day_of_week(day, month, year) = sunday) or (day = days_in[month]) then writeln
  end
end.
