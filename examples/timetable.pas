{ Keeps who attends which course, from one run to the next:

    p8000 run --dialect pascal-r timetable.pas --dd SCHOOL=school.db < timetable.in

  Each line of the input is one of these, where a name has 8 columns:

    C course hour     sets a course's hour
    + course pupil    enrols a pupil
    - course pupil    takes one off }
{ p8000: dialect pascal-r }
{ p8000: dd SCHOOL=school.db }
program timetable(school, input, output);
type name = packed array [1..8] of char;
     course = record title: name; hour: 8..17 end;
     place = record title, pupil: name end;
var school: database
              courses: relation <title> of course;
              places: relation <title, pupil> of place
            end;
    keen: relation <pupil> of record pupil: name end;

procedure obey;
  var command, blank: char;
      c: course;
      pupil: name;
begin
  read(command, blank, c.title, blank);
  if command = 'C' then readln(c.hour) else readln(pupil);
  with school do
    case command of
      'C': courses[c.title] := c;
      '+': if courses[c.title] = < > then writeln(' There is no course ', c.title)
           else places :+ [<c.title, pupil>];
      '-': places :- [<c.title, pupil>]
    end
end;

begin
  while not eof(input) do obey;
  with school do
    begin
      for each c in courses: true do
        writeln(' ', c.title, c.hour:3, ':00',
          size([each p in places: p.title = c.title]):3, ' pupils');

      for each a in places, each b in places: (a.pupil = b.pupil) and (a.title < b.title) do
        if courses[a.title].hour = courses[b.title].hour then
          writeln(' ', a.pupil, ' has a clash of ', a.title, ' and ', b.title);

      keen := [<p.pupil> of each p in places:
                 all c in courses some q in places ((q.title = c.title) and (q.pupil = p.pupil))];
      for each k in keen: true do writeln(' ', k.pupil, ' attends every course')
    end
end.
