(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM LEVELS(OUTPUT);
VAR V1: INTEGER;

PROCEDURE TWO(N2: INTEGER);
  VAR V2: INTEGER;
  PROCEDURE BUMP;
  BEGIN V2 := V2 + 1 END;
  PROCEDURE THREE(VAR R3: INTEGER);
    VAR V3: ARRAY(.1..3.) OF INTEGER;
    FUNCTION FOUR(N4: INTEGER): INTEGER;
      VAR V4: INTEGER;
      PROCEDURE FIVE;
        VAR V5: INTEGER;
        PROCEDURE SIX(N6: INTEGER);
        BEGIN
          V1 := V1 + 1; BUMP; R3 := R3 + 10;
          V3(.N6.) := V3(.N6.) + V4; V4 := V4 + V5; V5 := V5 + N2;
          IF N6 < 3 THEN SIX(N6 + 1)
          ELSE IF (N2 > 1) AND (N4 = 1) THEN TWO(N2 - 1);
          IF N6 = 1 THEN WRITELN(V1:5, V2:5, R3:5, V3(.3.):5, V4:5, V5:5)
        END;
      BEGIN V5 := N4; SIX(1) END;
    BEGIN
      V4 := N4 * N2; FIVE;
      IF N4 > 1 THEN V4 := FOUR(N4 - 1) + N4;
      FOUR := V4
    END;
  BEGIN
    V3(.1.) := 1; V3(.2.) := 2; V3(.3.) := 3;
    V3(.1.) := FOUR(2);
    WRITELN(' THREE', V3(.1.):5, V3(.2.):5, V3(.3.):5)
  END;
BEGIN
  V2 := N2 * 100;
  IF ODD(N2) THEN THREE(V2) ELSE THREE(V1);
  WRITELN(' TWO', N2:2, V2:5)
END;

BEGIN
  V1 := 0; TWO(3); WRITELN(' MAIN', V1:5)
END.
