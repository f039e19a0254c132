{ Each habit from a later Pascal gets one error, whose hint is true. }
{ p8000: stderr leave the `uses` clause out }
{ p8000: stderr write each such comment between }
{ p8000: stderr write `integer` }
{ p8000: stderr leave `const` out }
{ p8000: stderr `twice := ...` }
{ p8000: stderr write `n := n + 1` }
{ p8000: stderr `goto` any other loop }
{ p8000: stderr write `otherwise` in its place }
program habits;
uses crt, sysutils; { p8000: error 18 }
// it's a comment { p8000: error 6 }
var n: longint; { p8000: error 104 }
  i: integer; // and another

function twice(const k: integer): integer; { p8000: error 397 }
begin
  result := k; { p8000: error 104 }
  result := result * 2
end;

begin
  n := 0;
  for i := 1 to 9 do
  begin
    inc(n, 2); { p8000: error 104 }
    inc(n);
    if twice(n) > 5 then break { p8000: error 104 }
  end;
  case i of
    1: writeln('one')
  else { p8000: error 5 }
    write('many');
    writeln
  end;
  case i of
    1: writeln('one');
  else { p8000: error 5 }
    writeln('many');
  end
end.
