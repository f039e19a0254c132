(* A deck that uses FORTRAN G's debug facility. *)
(* p8000: with watch.obj *)
program debug(output);

type
  words = array [1..3] of integer;

var
  b: words;

procedure watch(var b: words; n: integer); fortran;

begin
  b[3] := 0;
  watch(b, 2)
end.
