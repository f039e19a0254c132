program declarations(output, ledger);       (* p8000: error 172 *)
label 1, 1;                                 (* p8000: error 166 *)
type link = @nowhere;                       (* p8000: error 117 *)
     mixed = 1..'z';                        (* p8000: error 107 *)
     huge = array [1..maxint] of real;      (* p8000: error 398 *)
     nested = file of text;                 (* p8000: error 108 *)
     twice = record a: real; a: char end;   (* p8000: error 101 *)
var p: link; m: mixed; h: huge; n: intger;  (* p8000: error 104 *)
procedure later(n: integer); forward;
procedure never; forward;                   (* p8000: error 117 *)
procedure later(n: integer); begin end;     (* p8000: error 119 *)
procedure copy(f: text); begin end;         (* p8000: error 121 *)
(* p8000: stderr did you mean `integer`? *)
begin p@.next := m + h[1] + n end.
