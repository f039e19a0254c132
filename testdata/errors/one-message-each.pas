(* Each slip in a declaration gets one message, and its names are still known. *)
program slips(output);
type
  pair = record case boolean of true: (left integer) end;  (* p8000: error 5 *)
  low, high: integer;                                      (* p8000: error 18 *)
  middle: real;

function mean(a: integer; var b real): real;               (* p8000: error 5 *)
begin
  mean := (a + b) / 2
end;

begin
  middle := mean(low + high, middle);
  exit(8)                                                  (* p8000: error 104 *)
end.
(* p8000: stderr `halt` ends the program *)
(* p8000: stderr variables are declared after `var` *)
