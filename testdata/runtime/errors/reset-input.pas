(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr reset cannot be applied to the standard file INPUT *)
program failing(input, output);
begin
  reset(input)
end.
