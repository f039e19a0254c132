(* Four bytes are read as one word, which is no octet. *)
(* p8000: dialect pascal8000 aaec1978 iso7185 *)
(* p8000: dd F=../files/bytes.dat *)
(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr a value in a file is outside its type: 1094861636 is not in 0..255 *)
program octets(output, f);
var f: packed file of 0..255; n: integer;
begin
  reset(f); read(f, n); writeln(n)
end.
