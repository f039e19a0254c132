(* halt with a message; its return code prevails. *)
(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr out of paper *)
program stop(output);
begin
  setcc(4); halt('out of paper')
end.
