(* What comes from version 2.0. Its names are not reserved. *)
(* p8000: flags --charset ascii --parm 'Mixed, 12/3' *)
(* p8000: status 4 *)
program second(input/, output);
const pair = (# 1, 2 #): array [1..2] of integer;
type entry = record x: real; n: integer end;
var long: packed array [1..14] of char; short: packed array [1..5] of char; n: 0..100;

procedure own;
  var close, extend, setcc, getparm, sizeof: integer;
begin
  sizeof := 7; close := sizeof; writeln(close:1)
end;

begin
  getparm(long, n); writeln(long, n:3);
  getparm(short, n); writeln(short, n:3);
  writeln(sizeof(entry):3, sizeof(long):3, pair[1] # pair[2]:5, (n#11):6);
  write(eoln); readln; read(n); writeln(n:3);
  own;
  setcc(4)
end.
