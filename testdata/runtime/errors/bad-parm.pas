(* p8000: flags --parm 5,x *)
(* p8000: status 8 *)
(* p8000: stderr the PARM is wrong at character 3 *)
program never(output);
begin
  writeln('ran')
end.
