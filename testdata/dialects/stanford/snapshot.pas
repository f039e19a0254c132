(* p8000: dialect stanford *)
(* p8000: flags -O0 *)
(* p8000: stdout In INNER, line 10 *)
(* p8000: stdout LETTER   = 'Q' *)
(* p8000: stdout WENT ON Q TRUE *)
PROGRAM SNAP(OUTPUT);
PROCEDURE INNER(LETTER: CHAR);
BEGIN
  TRACE(5); (* p8000: warning *)
  SNAPSHOT(1, 10);
  WRITELN('WENT ON ', LETTER, OSPARM = NIL)
END;
BEGIN INNER('Q') END.
