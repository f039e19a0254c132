(* Small and large sets, mixed in every operation. *)
program sets(output);
type small = set of 0..63; large = set of 0..255;
var s, t: small; l: large; letters: set of char; i, n: integer;

procedure show(l: large);
  var i: 0..255;
begin
  write('[');
  forall i in l do write(i:4);
  writeln(' ]', card(l):4)
end;

begin
  n := 200; s := [1, 3..5, 63]; l := s + [n, 64];
  show(s); show(l); show(l - s); show(l * [4..100]); show([]);
  t := l * s; show(t);
  t := s - [n]; show(t);
  t := [n] * s; show(t);
  i := 2; show([i..i + 3, n..n - 1]);
  s := s + [i]; s := s - [i + 1]; show(s);
  t := [1]; t := [2] + t - t * [1]; show(t);
  writeln(s <= l, ' ', [1, 4] <= s, ' ', l >= [n], ' ', l = s, ' ', s <> t);
  writeln(n in s, ' ', n in l, ' ', -1 in l, ' ', 65 in [1], ' ', 256 + 1 in l, ' ', i in [n, 0..i]);
  letters := ['a'..'i', 'Z'];
  writeln('e' in letters, ' ', 'z' in letters, card(letters):3)
end.
