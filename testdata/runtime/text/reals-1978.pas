(* The expected output is what the 1978 system prints. *)
(* p8000: dialect aaec1978 *)
PROGRAM REALS(INPUT, OUTPUT);
VAR X: REAL;
BEGIN
  WHILE NOT EOF(INPUT) DO
    BEGIN READLN(X); WRITELN(' <', X, '><', X:9, '><', X:6:2, '><', X:26:4, '>') END
END.
