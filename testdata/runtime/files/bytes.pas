(* With LRECL 1 a component within 0..255 is one byte. *)
(* p8000: dialect pascal8000 iso7185 *)
(* p8000: dd SOURCE=bytes.dat,lrecl=1 *)
(* p8000: dd COPY=copy.dat,lrecl=1 *)
(* p8000: file copy.dat bytes.dat *)
program bytes(output, source, copy);
type octet = 0..255;
var source, copy: packed file of octet; n: integer;
begin
  reset(source); rewrite(copy);
  while not eof(source) do begin read(source, n); write(n:3); write(copy, n) end;
  writeln
end.
