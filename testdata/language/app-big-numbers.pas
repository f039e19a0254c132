(* p8000: dialect pascal8000 aaec1978 *)
program longnum(output);
const size = 30; base = 10000;
type number = record used: 0..size; part: array[1..size] of 0..9999 end;
var n: number; i, j, carry: integer; mixed: array[2..50] of integer;

procedure start(var n: number);
begin n.used := 1; n.part[1] := 1 end;

procedure scale(var n: number; by: integer);
  var i, t: integer;
begin
  t := 0;
  with n do
    begin
      for i := 1 to used do
        begin t := t + part[i] * by; part[i] := t mod base; t := t div base end;
      while t > 0 do
        begin used := used + 1; part[used] := t mod base; t := t div base end
    end
end;

procedure print(n: number);
  var i, unit1: integer;
begin
  write(n.part[n.used]:1);
  for i := n.used - 1 downto 1 do
    begin
      unit1 := base;
      repeat unit1 := unit1 div 10; write(n.part[i] div unit1 mod 10:1) until unit1 = 1
    end;
  writeln
end;

begin
  start(n);
  for i := 2 to 60 do scale(n, i);
  write(' 60 factorial = '); print(n);
  start(n);
  for i := 1 to 20 do scale(n, 1024);
  write(' 2 to the 200 = '); print(n);
  for j := 2 to 50 do mixed[j] := 1;
  write(' e = 2.');
  for i := 1 to 55 do
    begin
      carry := 0;
      for j := 50 downto 2 do
        begin carry := carry + mixed[j] * 10; mixed[j] := carry mod j; carry := carry div j end;
      write(carry:1)
    end;
  writeln
end.
