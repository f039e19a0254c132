(* p8000: dialect iso7185 *)
program formats(output);
begin
  writeln(1.5:1, 1.5:12, -0.25:1:2, 0.5:1:1, -0.001:6:2);
  writeln(1.0:30);
  writeln('abcdef':3, true:2, false:6, -maxint:1);
  write('open'); page(output); writeln('next')
end.
