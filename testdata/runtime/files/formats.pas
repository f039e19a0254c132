(* The same text in each record format, read back: overflow, padding, page and empty lines. *)
(* p8000: dd FB=fb,recfm=FB,lrecl=6,blksize=18,ebcdic *)
(* p8000: dd FBA=fba,recfm=FBA,lrecl=6,ebcdic *)
(* p8000: dd VBA=vba,recfm=VBA,lrecl=10,ebcdic *)
(* p8000: dd VS=vs,recfm=VS,lrecl=10,ebcdic *)
(* p8000: dd U=u,recfm=U,blksize=6,ebcdic *)
program formats(fb, fba, vba, vs, u, output);
var fb, fba, vba, vs, u: text;

procedure try(var f: text);
  var c: char;
begin
  rewrite(f);
  writeln(f, ' exact'); writeln(f, ' over', 12345:5); writeln(f);
  page(f); page(f); write(f, ' top');
  reset(f);
  while not eof(f) do
  begin
    write('<');
    while not eoln(f) do begin read(f, c); write(c) end;
    readln(f); write('>')
  end;
  writeln
end;

begin
  try(fb); try(fba); try(vba); try(vs); try(u)
end.
