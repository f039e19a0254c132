(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM WITHS(OUTPUT);
TYPE LINK = @BOX;
     PAIR = RECORD X, Y: INTEGER END;
     BOX = RECORD X: INTEGER; INSIDE: PAIR; NEXT: LINK END;
VAR A: ARRAY(.1..3.) OF PAIR; P, Q: LINK; X, I: INTEGER;
    R1: RECORD F1: INTEGER END; R2: RECORD F2: INTEGER END;
    MANY: ARRAY(.1..2.) OF RECORD
      F3: INTEGER;
      D: ARRAY(.1..2.) OF RECORD
        F4: INTEGER;
        E: ARRAY(.1..2.) OF RECORD
          F5: INTEGER;
          G: ARRAY(.1..2.) OF RECORD F6: INTEGER; H: ARRAY(.1..2.) OF RECORD F7: INTEGER END END
        END
      END
    END;

PROCEDURE WANDER;
  VAR K: INTEGER;
BEGIN
  I := 3; P := P@.NEXT;
  FOR K := 1 TO 3 DO WITH A(.K.), Q@ DO Y := Y + X
END;

FUNCTION DEPTH(N: INTEGER): INTEGER;
BEGIN
  WITH A(.N.) DO IF N = 1 THEN DEPTH := Y ELSE DEPTH := DEPTH(N - 1) * 10 + Y
END;

BEGIN
  FOR I := 1 TO 3 DO WITH A(.I.) DO BEGIN X := I; Y := 0 END;
  NEW(P); NEW(Q); P@.NEXT := Q; Q@.NEXT := NIL; Q@.X := 2; X := 99; I := 1;
  WITH A(.I.), P@ DO
    BEGIN
      X := 5; WANDER; Y := Y + 5;
      WITH INSIDE DO BEGIN X := 6; Y := 7 END;
      WRITELN(X:3, INSIDE.X:3, INSIDE.Y:3, NEXT = P:6)
    END;
  WRITELN(X:3, A(.1.).X:3, A(.1.).Y:3, A(.3.).Y:3, DEPTH(3):5);
  I := 2;
  WITH R1, R2, MANY(.I.), D(.I - 1.), E(.I.), G(.I - 1.), H(.I.) DO
    BEGIN
      F1 := 1; F2 := 2; F3 := 3; F4 := 4; F5 := 5; F6 := 6; F7 := DEPTH(2);
      WRITELN(F1 + F2 * F3 + F4 * F5 + F6 * F7:6)
    END;
  WRITELN(MANY(.2.).D(.1.).E(.2.).G(.1.).H(.2.).F7:4, MANY(.2.).D(.1.).F4:2)
END.
