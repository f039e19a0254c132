(* p8000: with model.f *)
(* p8000: status 12 *)
(* p8000: stderr common STATE is laid out differently *)
(* p8000: stderr `rate: real` at offset 8 lies over `REAL RATE(2)` at offset 8 *)
program layout(output);
var state: record x, rate: real; n: integer; done: boolean end; common;
begin writeln(state.rate) end.
