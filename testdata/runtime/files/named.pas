(* Files named while the program runs: any file variable, members, and the test for failure. *)
(* p8000: dd LIB=library *)
(* p8000: dd DATA=data *)
(* p8000: dd OUT=results *)
(* p8000: dd WORK=@scratch *)
program named(output);
type
  name = packed array [1..20] of char;
  holder = record files: array [1..2] of text end;
var
  f, g: text; numbers: file of integer;
  nested: ^holder; i, n: integer; ok: boolean;

procedure show(var f: text);
  var c: char;
begin
  while not eof(f) do
  begin
    write('<');
    while not eoln(f) do begin read(f, c); write(c) end;
    readln(f); write('>')
  end;
  writeln
end;

procedure try(which: name);
  var f: text; ok: boolean;
begin
  reset(f, which, ok);
  write(which, ok:6, ' ');
  if ok then show(f) else writeln(eof(f))
end;

begin
  try('LIB(CHAPTER1)       '); try('  lib(Chapter2)     ');
  try('LIB(CHAPTER3)       '); try('NONE                '); try('LIB                 ');
  try('LIB(CHAPTER10)      '); try('LIB(../DATA)        '); try('LIB(CHAPTER1) X     ');
  try('LIB()               '); try('                    '); try('WORK(A)             ');

  (* A local file becomes external, and keeps its name. *)
  rewrite(f); writeln(f, 'local');
  rewrite(f, 'DATA'); write(f, 'first'); reset(f); show(f);
  extend(f); writeln(f, 'second'); close(f); reset(g, 'DATA'); show(g);

  (* A member is read while it is replaced, and so is a data set. *)
  reset(f, 'LIB(CHAPTER2)'); rewrite(g, 'LIB(CHAPTER2)'); writeln(g, 'new'); show(f);
  reset(g); show(g);
  reset(f, 'DATA'); rewrite(g, 'DATA'); show(f); close(g);

  (* A member cannot be extended, and no data set has two writers. *)
  extend(f, 'LIB(CHAPTER1)', ok); write(ok);
  rewrite(f, 'DATA'); rewrite(g, 'DATA', ok); writeln(ok:6);

  (* Members of one folder differ in format, and the folder is made if need be. *)
  rewrite(numbers, 'OUT(SQUARES)'); rewrite(f, 'OUT(NOTES)');
  for i := 1 to 3 do begin write(numbers, i * i); write(f, i:2) end;
  reset(f); reset(numbers);
  while not eof(numbers) do begin read(numbers, n); write(n:2) end;
  show(f);

  new(nested); reset(nested^.files[2], 'LIB(CHAPTER1)'); show(nested^.files[2]); dispose(nested);

  rewrite(output, 'DATA'); writeln('elsewhere'); rewrite(output, 'SYSPRINT');
  reset(f, 'DATA'); show(f)
end.
