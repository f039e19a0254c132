(* Reading strings stops at the end of the line; a number may run into the end of the file. *)
program strings(input, output);
var s: packed array [1..6] of char; n: integer;
begin
  read(s); write('<', s, '>');
  read(s); write('<', s, '>');
  readln; s := '......'; read(s:2); writeln('<', s, '>');
  read(n); read(n); writeln(n:1, eof:5)
end.
