(* p8000: stderr a note for the log *)
program calendar(output);
var a: alfa;
begin
  date(a); writeln(a);
  time(a); writeln(a);
  writeln(clock in [0..60]);
  message('a note for the log')
end.
