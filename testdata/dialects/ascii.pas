(* p8000: flags --charset ascii *)
program ascii(input, output);
var ch: char;
begin read(ch); writeln(ord(ch):1, ord('a'):3, chr(ord(ch) + 32):2, 'Z' < 'a':5, '9' < 'A':5) end.
