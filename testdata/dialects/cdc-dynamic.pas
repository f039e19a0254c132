(* p8000: dialect cdc *)
(* p8000: status 8 *)
(* p8000: stdout ONEONE  3ON *)
(* p8000: stdout TWOTWO  3TW *)
(* p8000: stdout TRUE *)
(* p8000: stdout ADA        4 6 *)
(* p8000: stderr bound of a conformant array out of range *)
program dynamics(output);
type
  names = array [1..2] of alfa;
  matrix = array [1..9, 1..9] of integer;
var
  people: array [0..2] of alfa;
  short: array [1..2] of packed array [1..3] of char;
  a, b: array [0..1, 1..3] of integer;
value short = ('ONE', 'TWO'); b = ((1, 2, 3), (4, 5, 6));

procedure greet(name: dynamic alfa);
begin writeln(name, high(name):3, name:2) end;

procedure list(var all: dynamic names);
var i: integer;
begin for i := low(all) to high(all) do begin write(all[i]); greet(all[i]) end end;

procedure fill(var all: dynamic names);
begin all[1] := 'ADA       '; all[2] := all[1]; writeln(all[1] = all[2]) end;

procedure copy(var into, from: dynamic matrix);
begin into[0] := from[1] end;

begin
  list(short); fill(people);
  copy(a, b); writeln(people[2], a[0, 1]:2, a[0, 3]:2);
  fill(short)
end.
