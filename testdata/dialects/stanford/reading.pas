(* p8000: dialect stanford *)
(* p8000: status 8 *)
(* p8000: stdout TRUEFALSE TRUE| ab  | 7| TRUE TRUE| | *)
(* p8000: stderr reading past the end *)
PROGRAM READING(INPUT, OUTPUT);
VAR B: BOOLEAN; S: ARRAY [1..5] OF CHAR; N: INTEGER; C: CHAR;
BEGIN
  READ(B); WRITE(B, EOL); READ(B); WRITE(EOL(INPUT), '|');
  READLN; READLN(S); SKIP(INPUT, 2); READ(N);
  WRITE(S, '|', N:2, '|', EOT, EOF, '|');
  READLN; READ(C); GET; WRITELN(C, '|');
  READ(N)
END.
