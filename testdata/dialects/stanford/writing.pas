(* p8000: dialect stanford *)
PROGRAM WRITING(OUTPUT);
BEGIN
  WRITELN('|', 12, '|', TRUE, '|', FALSE:1, '|', 'ABC':2, '|', 'C':0, '|', 12345:2, '|');
  WRITELN('|', 1.5, '|', -1234.5678, '|', 0.0, '|', 0.00999:1, '|', 2.5:10:0, '|');
  WRITELN('|', 0.3:6:2, '|', 2.999:6:2, '|', -0.5:6:1, '|', 123.456:1:1, '|', 0.0:5:2, '|');
  OUTPUT@ := 'Q'; WRITE(ORD(OUTPUT@):1); OUTPUT@ := 'R'; PUT; WRITELN;
  WRITE('A'); SKIP(2); WRITELN('B'); SKIP(OUTPUT, 1); WRITELN('C');
  WRITELN(DATE, '|', TIME, '|', EXPO(255.0):1, EXPO(0.01):3, CARD([1, 5]):2, CLOCK(1) >= CLOCK(0))
END.
