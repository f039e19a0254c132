(* Mistakes whose numbers Jensen and Wirth's list does not settle. *)
(* p8000: dialect pascal8000 aaec1978 *)
program numbers(input, output);
const limit = 9;
type span = 1.0..2.0;              (* p8000: error 148 *)
var i: integer; c: char; s: set of 1..9;
begin
  if i then;                       (* p8000: error 145 *)
  while not i do;                  (* p8000: error 135 *)
  forall c in s do;                (* p8000: error 129 *)
  i := card(i);                    (* p8000: error 116 *)
  s := [1.5];                      (* p8000: error 109 *)
  read(limit);                     (* p8000: error 103 *)
  write(output);                   (* p8000: error 116 *)
  c := ''                          (* p8000: error 129 *)
end.
