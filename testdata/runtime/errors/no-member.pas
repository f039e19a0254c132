(* Without a third argument, a member that is missing ends the program. *)
(* p8000: dd LIB=../files/library *)
(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr the file LIB(ABSENT) cannot be opened *)
program nomember(output);
var f: text;
begin
  reset(f, 'lib(absent)')
end.
