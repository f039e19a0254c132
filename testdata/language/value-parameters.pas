(* p8000: dialect pascal8000 aaec1978 *)
program copies(output);
type vector = array[1..1500] of integer;
     page1 = record lines: packed array[1..257] of char; count: integer end;
var v, w: vector; p: page1; i, n: integer;

function sum(a: vector): integer;
  var i: integer;
begin
  for i := 2 to 1500 do a[i] := a[i] + a[i - 1];
  sum := a[1500]
end;

procedure mix(k: integer; a: vector; var b: vector; c: vector; x: real);
begin
  b[1] := 0; b[1500] := 0; c[1] := k;
  writeln(a[1]:6, a[1500]:6, b[1]:6, c[1]:6, c[1500]:6, x:7:1)
end;

procedure scribble(q: page1; depth: integer);
begin
  q.lines[257] := succ(q.lines[257]); q.count := q.count * 2;
  if depth > 0 then scribble(q, depth - 1);
  write(q.lines[256]:2, q.lines[257], q.count:3)
end;

procedure alias(var a, b: integer; c: integer);
begin a := a + 1; b := b * 10; a := a + c end;

begin
  for i := 1 to 1500 do v[i] := i;
  w := v; w[1500] := -1;
  writeln(sum(v), sum(w), v[1500]:6);
  mix(7, v, v, w, 2);
  writeln(v[1]:6, v[1500]:6, w[1]:6);
  for i := 1 to 257 do p.lines[i] := 'a';
  p.count := 1; scribble(p, 2); writeln(p.lines[257]:2, p.count:3);
  n := 4; alias(n, n, n); writeln(n:4)
end.
