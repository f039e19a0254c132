(* Pascal and FORTRAN take turns on standard input and output, and STOP closes Pascal's files. *)
(* p8000: with order.f *)
(* p8000: dd NOTES=notes.txt *)
(* p8000: file notes.txt order.txt *)
(* p8000: status 3 *)
(* p8000: stderr STOP 3 *)
program order(input, output, notes);

var
  notes: text;
  n, turn: integer;

procedure echo; fortran;
procedure finish; fortran;

begin
  rewrite(notes);
  for turn := 1 to 2 do
  begin
    readln(n);
    writeln(' Pascal', n:3);
    echo
  end;
  write(notes, 'unfinished');
  finish
end.
