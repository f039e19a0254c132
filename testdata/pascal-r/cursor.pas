{ p8000: dialect pascal-r }
program cursor(output);
type day = (mon, tue, wed, thu, fri);
     word = packed array [1..4] of char;
     lesson = record topic: word; hour: integer; weekday: day end;
var plan, empty: relation <weekday, hour> of lesson;
    bytopic: relation <topic> of lesson;
    e: lesson;

procedure tell(atend: boolean);
begin
  write(ord(e.weekday):2, e.hour:4, e.topic:5);
  if atend then writeln(' end':4) else writeln
end;

begin
  plan := [<'song', 9, wed>, <'math', 14, mon>, <'arts', -1, wed>,
           <'yoga', 8, fri>, <'chem', 9, mon>, <'lore', 300, wed>];
  { A composite key orders by its components as the key lists them. }
  low(plan, e);
  while not eor(plan) do begin tell(false); next(plan, e) end;
  { Finding nothing leaves the variable as it was. }
  tell(eor(plan));
  high(plan, e); tell(eor(plan));
  prior(plan, e); tell(eor(plan));
  e.weekday := mon; e.hour := 14; this(plan, e); tell(eor(plan));
  prior(plan, e); prior(plan, e); tell(eor(plan));
  { The key in the variable need not be in the relation. }
  e.weekday := tue; e.hour := 12; e.topic := 'none';
  this(plan, e); tell(eor(plan));
  next(plan, e); tell(eor(plan));
  e.weekday := thu; prior(plan, e); tell(eor(plan));
  { Each relation has its own end-of-relation status. }
  empty := []; low(empty, e); tell(eor(empty));
  high(empty, e); tell(eor(empty)); tell(eor(plan));
  e := plan[wed, 9]; tell(false);

  bytopic := [];
  for each x in plan: true do bytopic :+ [x];
  high(bytopic, e);
  while not eor(bytopic) do begin write(e.topic:5); prior(bytopic, e) end;
  writeln
end.
