(* p8000: dialect stanford *)
(*$N+,L-,E,K-,D2 a comment (* may hold another *) under N+ *)
PROGRAM SYMBOLS(OUTPUT, NEVERUSED);
# VAR TABLE: ARRAY (/1..3/) OF INTEGER;   "a comment between quotes,
    which goes on (* and opens nothing"
"&&" COLUMNCOUNT1, COLUMNCOUNT2, VALUE, LOOP: INTEGER;
  P: ¢INTEGER;
CONST NONE = (//);
BEGIN
  COLUMNCOUNT1 := 1; COLUMNCOUNT2 := 3;
  FOR VALUE := COLUMNCOUNT1 TO COLUMNCOUNT2XYZ DO TABLE(/VALUE/) := SQR(VALUE);
  WRITE(TABLE(/3/):2, TABLE[6 DIV (#2)]:2, VALUE:2); WRITELN();
  NEW(P); P¢ := 1; ¯ braces, a bar and a cent sign as Hercules copies them ò
  WRITELN((PÖ = 2) × ^(1 IN NONE), ' "#');
  FOR LOOP := 1 TO 4 DO
  BEGIN
    CASE LOOP OF 1..2: WRITE('A'); OTHERWISE: WRITE('B'); 4: WRITE('C') END;
    CASE LOOP OF 2: WRITE('!') END
  END;
  WRITELN (*$M(3,20)*)
**  ; WRITELN('IN')   WRITELN('OUT')
**(*$M+*)
END                                                                     UNREAD
.
