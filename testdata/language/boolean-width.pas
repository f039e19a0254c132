(* p8000: dialect aaec1978 *)
PROGRAM TRUTHS(OUTPUT);
VAR B: BOOLEAN; N: INTEGER;

FUNCTION PRIME(N: INTEGER): BOOLEAN;
  VAR D: INTEGER;
BEGIN
  PRIME := N > 1;
  FOR D := 2 TO N - 1 DO
    IF N MOD D = 0 THEN PRIME := FALSE
END;

BEGIN
  WRITELN(' <', TRUE, '><', FALSE, '>');
  FOR B := FALSE TO TRUE DO
    WRITELN(' <', B, '><', NOT B, '><', B:6, '>');
  WRITE(' ');
  FOR N := 1 TO 7 DO
    WRITE(PRIME(N));
  WRITELN;
  N := 3;
  WRITELN(' ', N > 2, N:2);
  WRITELN(' ', N IN (.1, 2.), N:2)
END.
