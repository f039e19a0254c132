(* After REWIND, a data set passes between Pascal and FORTRAN. *)
(* p8000: with handover.f *)
(* p8000: dd FT08F001=numbers.txt *)
program handover(output, ft08f001);

var
  ft08f001: text;
  n, turn: integer;

procedure double; fortran;

begin
  n := 3;
  for turn := 1 to 3 do
  begin
    rewrite(ft08f001);
    writeln(ft08f001, n + 1:5);
    reset(ft08f001);
    double;
    reset(ft08f001);
    read(ft08f001, n);
    writeln(n)
  end
end.
