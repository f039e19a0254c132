(* p8000: dialect cdc pascal-r *)
(* p8000: dd KEPT=kept.dat *)
(* p8000: status 8 *)
(* p8000: stdout 1 2 A B *)
(* p8000: stderr LINES is written before it has been read to its end *)
program appending(output, kept);
var kept: file of integer; lines: text; i, j: integer; c, d: char;
begin
  rewrite(kept); write(kept, 1); reset(kept); get(kept); write(kept, 2);
  reset(kept); read(kept, i, j);
  rewrite(lines); writeln(lines, 'A'); reset(lines); readln(lines); writeln(lines, 'B');
  reset(lines); readln(lines, c); readln(lines, d);
  writeln(i:2, j:2, c:2, d:2);
  reset(lines); writeln(lines, 'C')
end.
