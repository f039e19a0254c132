(* A return code has twelve bits. *)
(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr the return code 4096 is not in 0..4095 *)
program code(output);
begin
  setcc(4096)
end.
