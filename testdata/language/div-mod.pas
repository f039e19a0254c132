(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM DIVIDE(OUTPUT);
VAR A, B, I, J: INTEGER;
    TOPS: ARRAY(.1..7.) OF INTEGER; BOTTOMS: ARRAY(.1..4.) OF INTEGER;
VALUE TOPS := (# 17, -17, 16, -16, -1, 0, -2147483647 #);
      BOTTOMS := (# 5, -5, 4, -1 #);
BEGIN
  FOR I := 1 TO 7 DO
    BEGIN
      A := TOPS(.I.);
      FOR J := 1 TO 4 DO
        BEGIN
          B := BOTTOMS(.J.);
          WRITE(A DIV B, A MOD B:3);
          IF A DIV B * B + A MOD B <> A THEN WRITE(' BROKEN')
        END;
      WRITELN
    END;
  FOR I := 1 TO 7 DO
    BEGIN
      A := TOPS(.I.);
      WRITELN(A DIV 2, A MOD 2:3, A DIV 8, A MOD 8:3, A DIV 1, A MOD 1:3, A MOD 10:3, ODD(A):6)
    END;
  A := 7; B := 2;
  WRITELN(-A DIV B:4, -A MOD B:4, (-A) MOD B:4, A MOD (-B):4, 100 DIV A DIV B:4, 100 MOD A * B:4)
END.
