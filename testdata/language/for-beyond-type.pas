(* A loop may have a limit outside its variable's type. It fails only when it gets there. *)
(* p8000: dialect pascal8000 aaec1978 *)
(* p8000: status 8 *)
(* p8000: stdout 5 3 up: 9 10 *)
(* p8000: stderr value out of range: 11 is not in 1..10 *)
program search(output);
label 1, 2;
var k: 1..10; limit: integer;
begin
  limit := 50;
  for k := 1 to limit do if k * k > 20 then goto 1;
1: write(k:1);
  for k := 10 downto -5 do if k * k < 10 then goto 2;
2: write(k:2, ' up:');
  for k := 9 to limit do write(' ', k:1)
end.
