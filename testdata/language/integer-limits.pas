(* p8000: dialect pascal8000 aaec1978 *)
program limits(output);
const least = -maxint; page4k = 4096; half = 32768;
var n, i, count: integer; small: -128..127;
begin
  writeln(maxint, least);
  n := least; n := n - 1;
  writeln(n + 1, n div 2, n < maxint:6, maxint > n:6);
  n := 1;
  writeln(n + 4095, n + page4k, n + 32767, n + half, n + 65536, n + 16777216);
  writeln(n - 4095, n - page4k, n - half, n - 32769, n * 16777215, n * (-16777217));
  n := 16777215; n := n + 1; write(n); n := succ(n); write(n);
  n := -1; n := succ(n); write(n:3); n := pred(n); writeln(n:3);
  n := 46340;
  writeln(sqr(n), n * (-n), abs(-n), abs(least), 32767 * 65536);
  count := 0;
  for i := maxint - 3 to maxint - 1 do count := count + 1;
  for i := least + 2 downto least do count := count + 10;
  for i := 1 to 0 do count := count + 100;
  for i := 0 downto 1 do count := count + 100;
  writeln(count:4);
  n := 3; count := 0;
  for i := n - 2 to n * 2 do begin n := n + 5; count := count + i end;
  writeln(count:4, n:4);
  small := -128; n := small * small; small := 127;
  writeln(n - small)
end.
