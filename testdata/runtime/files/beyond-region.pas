(* Local files that are written and read in turn, and together are larger than the region. *)
(* p8000: flags --region 192K *)
program spill(output);
const files = 12; rounds = 1500;
type item = array [1..7] of integer;
var items: array [1..files] of file of item; lines: text; x: item; pass, i, k, n, wrong: integer;
begin
  for pass := 1 to 2 do
  begin
    rewrite(lines);
    for k := 1 to files do rewrite(items[k]);
    for i := 1 to rounds div pass do
      for k := 1 to files do
      begin
        x[1] := i; x[7] := k * pass; write(items[k], x);
        if k = 1 then write(lines, i) else if k = 7 then writeln(lines, -i)
      end;
    reset(lines);
    for k := 1 to files do reset(items[k]);
    wrong := 0;
    for i := 1 to rounds div pass do
    begin
      read(lines, n); wrong := wrong + ord(n <> i);
      for k := files downto 1 do
        begin read(items[k], x); wrong := wrong + ord((x[1] <> i) or (x[7] <> k * pass)) end;
      readln(lines, n); wrong := wrong + ord(n <> -i)
    end;
    writeln(wrong:1, eof(lines):5, eof(items[files]):5)
  end
end.
