(* p8000: dialect iso7185 *)
program names(output);
{ Every character of a name counts, case does not, and the words that
  other dialects reserve are free. }
const NumberOfDaysInAWeek = 7;
      NumberOfDaysInAFortnight = 14;
type temperaturescale = (temperaturecelsius, temperaturekelvin);
var accumulatedtotalfirst, accumulatedtotalsecond: integer;
    value, loop, forall, postlude, procedures, functional: integer;

function dayoftheweekafter(days: integer): integer;
begin DayOfTheWeekAfter := days mod numberofdaysinaweek end;

function dayoftheweekbefore(days: integer): integer;
begin dayoftheweekbefore := (-days) mod NUMBEROFDAYSINAWEEK end;

BEGIN
  accumulatedtotalfirst := 1; accumulatedtotalsecond := 2;
  writeln(AccumulatedTotalFirst:3, AccumulatedTotalSecond:3, numberofdaysinafortnight:3,
          ord(temperaturekelvin):3);
  value := 3; forall := 4; postlude := 5; procedures := 6; functional := 7;
  writeln(value * forall + postlude * procedures - functional:4);
  { The result of mod is never negative; div truncates toward zero. }
  for loop := -7 to 4 do write(loop mod value:3);
  writeln;
  for loop := -7 to 4 do write(loop div value:3);
  writeln;
  writeln(dayoftheweekafter(100):3, dayoftheweekbefore(100):3, dayoftheweekbefore(14):3);
  { A sign applies to the whole term. }
  writeln(-functional mod postlude:3, (-functional) mod postlude:3)
END.
