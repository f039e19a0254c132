(* A loop without a call; the tests' clock counts instructions. *)
(* p8000: flags --parm TIME=1 --engine jit -O1 *)
(* p8000: status 8 *)
(* p8000: stderr in SPIN: the time limit is reached *)
(* p8000: stdout unfinished *)
(* p8000: stdout Called from ENDLESS, line 18 *)
program endless(output);

procedure spin(step: integer);
  var k: integer;
begin
  k := 0;
  while k >= 0 do k := (k + step) mod 1000
end;

begin
  write('unfinished');
  spin(3)
end.
