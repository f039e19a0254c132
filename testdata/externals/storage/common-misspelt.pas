(* p8000: with model.f *)
(* p8000: stderr has a common STATUS *)
program misspelt(output);
var status: real; common;
begin status := 1 end.
