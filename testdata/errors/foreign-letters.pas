(* A word with letters that Pascal lacks gets one message. *)
program letters(output);
begin
  writeln(größenmaß);  (* p8000: error 400 *)
  élan                 (* p8000: error 400 *)
end.
