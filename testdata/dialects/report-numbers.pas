(* p8000: dialect pascal1970 *)
(* p8000: status 8 *)
(* p8000: stdout 450000       625    300000      5000      -500    100000 *)
(* p8000: stdout 12        -3         7 *)
(* p8000: stderr an integer is expected, not a real *)
var x: real; i, n: integer;
begin
  for n := 1 to 6 do begin read(x); write(trunc(x * 1000)) end;
  write(eol);
  for n := 1 to 3 do begin read(i); write(i) end;
  write(eol);
  read(i)
end.
