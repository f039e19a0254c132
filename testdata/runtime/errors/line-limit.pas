(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr too much output *)
(* p8000: flags --parm LINES=3 *)
program failing(input, output);
begin
  while true do writeln('again')
end.
