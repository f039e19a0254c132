(* A goto leaves FORTRAN behind, any number of times, and Pascal's checks hold after it. *)
(* p8000: with numerics.f *)
(* p8000: status 8 *)
(* p8000: stdout 3000 jumps, then  16.0 *)
(* p8000: stderr jump.pas:29: run-time error in JUMP: integer overflow *)
program jump(output);
var jumps, i: integer;
function coarse(function f(x: real): real; a, b: real): real; fortran;

function attempt(limit: real): real;
  label 1;
  function f(x: real): real;
    var scratch: text;
  begin
    if x > limit then begin jumps := jumps + 1; goto 1 end;
    f := 2 * x
  end;
begin
  attempt := 0;
  attempt := coarse(f, 0, 4);
1:
end;

begin
  jumps := 0;
  for i := 1 to 3000 do if attempt(2) <> 0 then writeln('no jump');
  writeln(jumps:4, ' jumps, then', attempt(5):6:1);
  if attempt(2) = 0 then
    writeln(maxint + jumps)
end.
