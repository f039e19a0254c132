(* The library takes only its own last word from a PARM that the program reads. *)
(* p8000: flags --parm LINES=1 --summary *)
(* p8000: stdout [LINES=1   ] 7 *)
(* p8000: stdout Globals *)
program parm(output);
var s: packed array [1..10] of char; n: integer;
begin
  getparm(s, n); writeln; writeln('[', s, ']', n:2)
end.
