(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM POWERS(OUTPUT);
VAR I, N: INTEGER; X, Y: REAL;

FUNCTION TWO: INTEGER;
BEGIN TWO := 2 END;

BEGIN
  FOR I := 0 TO 10 DO WRITE(3 ** I:6);
  WRITELN;
  N := -2;
  FOR I := 0 TO 7 DO WRITE(N ** I:6);
  WRITELN;
  WRITELN(2 ** 30, 10 ** 9, 1 ** 1000, 0 ** 5);
  WRITELN(2 ** 3 ** 2:6, (2 ** 3) ** 2:6, -2 ** 2:6, (-2) ** 2:6);
  WRITELN(2 * 3 ** 2:6, 100 DIV 2 ** 3:6, 1 + TWO ** TWO ** TWO * 3:6);
  X := 1.5;
  FOR I := -3 TO 3 DO WRITE(X ** I:10:5);
  WRITELN;
  Y := -2.5;
  WRITELN(Y ** 2:10:3, Y ** 3:10:3);
  Y := 0.5;
  WRITELN(2 ** Y:12:7, 10.0 ** Y:12:7, X ** 2.5:12:7);
  N := 7;
  WRITELN(N ** Y:12:7, 1.05 ** 30:12:7);
  N := 153;
  WRITELN((N DIV 100) ** 3 + (N DIV 10 MOD 10) ** 3 + (N MOD 10) ** 3 = N:6)
END.
