(* p8000: dialect iso7185 *)
program conformant(output);
type colour = (red, amber, green);
var short: array [1..3] of integer;
    long: array [-2..4] of integer;
    wide: array [1..2, 0..3] of integer;
    tall: array [5..7, 1..2] of integer;
    lamps: array [amber..green] of integer;

procedure squares(var a: array [lo..hi: integer] of integer);
  var i: integer;
begin for i := lo to hi do a[i] := i * i + 1 end;

function total(var a: array [lo..hi: integer] of integer): integer;
  var i, s: integer;
begin s := 0; for i := lo to hi do s := s + a[i]; total := s end;

{ A value parameter is a copy: the caller's array keeps its contents. }
procedure runningsums(a: array [lo..hi: integer] of integer);
  var i: integer;
begin
  write(lo:3, hi:3, ' :':2);
  for i := lo + 1 to hi do a[i] := a[i] + a[i - 1];
  for i := lo to hi do write(a[i]:4);
  writeln
end;

procedure rows(var m: array [r1..r2: integer; c1..c2: integer] of integer);
  var r, c: integer;
begin
  for r := r1 to r2 do
    begin
      for c := c1 to c2 do m[r, c] := 10 * r + c;
      write(total(m[r]):5)
    end;
  writeln
end;

procedure backwards(s: packed array [first..last: integer] of char);
  var i: integer;
begin
  write(last:3, ' ':1);
  for i := last downto first do write(s[i]:1);
  writeln
end;

procedure bounds(var a: array [lo..hi: colour] of integer);
begin writeln(ord(lo):3, ord(hi):3) end;

begin
  squares(short); squares(long);
  runningsums(short); runningsums(long);
  writeln(total(short):5, total(long):5);
  rows(wide); rows(tall);
  backwards('drawer'); backwards('Level one Pascal');
  bounds(lamps)
end.
