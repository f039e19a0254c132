(* p8000: status 8 *)
(* p8000: stdout In FETCH, line 10 *)
(* p8000: stdout Called from TOTAL, line 16 *)
(* p8000: stdout Called from INLINED, line 22 *)
{ Routines that are inlined still stand in the traceback. }
program inlined(output);
var table: array [1..4] of integer; i: integer;

function fetch(position: integer): integer;
begin fetch := table[position] end;

function total(count: integer): integer;
var i, sum: integer;
begin
  sum := 0;
  for i := 1 to count do sum := sum + fetch(i);
  total := sum
end;

begin
  for i := 1 to 4 do table[i] := i;
  for i := 3 to 5 do writeln(total(i))
end.
