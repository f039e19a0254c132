(* A field of the buffer variable is checked when it is used. *)
(* p8000: dd F=../files/bytes.dat *)
(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr a value in a file is outside its type: 67 is not in 1..31 *)
program dates(output, f);
var f: file of packed record century, year: 0..99; day: 1..31; month: 1..12 end;
begin
  reset(f);
  with f^ do writeln(century, year, day)
end.
