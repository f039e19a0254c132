(* The 1978 system pads a record to whole words, and puts a packed byte first. *)
(* p8000: dialect aaec1978 *)
(* p8000: dd CODES=codes-1978.dat,lrecl=4 *)
(* p8000: dd BYTES=bytes-1978.dat,lrecl=4 *)
(* p8000: dd CODES2=codes,lrecl=4 *)
(* p8000: dd BYTES2=bytes,lrecl=4 *)
(* p8000: file codes codes-1978.dat *)
(* p8000: file bytes bytes-1978.dat *)
program records(output, codes, bytes, codes2, bytes2);
var codes, codes2: file of packed array [1..3] of char; bytes, bytes2: packed file of 0..255;
begin
  reset(codes); rewrite(codes2); reset(bytes); rewrite(bytes2);
  while not eof(codes) do begin write(codes@:4); write(codes2, codes@); get(codes) end;
  while not eof(bytes) do begin write(bytes@:4); write(bytes2, bytes@); get(bytes) end;
  writeln
end.
