(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM RANGES(OUTPUT);
TYPE MONTH = (JAN, FEB, MAR, APR, MAY, JUN, JUL, AUG, SEP, OCT, NOV, DEC);
VAR I: INTEGER; M: MONTH; LINE: PACKED ARRAY(.1..16.) OF CHAR;
BEGIN
  WRITE(' ');
  FOR I := -7 TO 22 DO
    CASE I OF
      -5..-2: WRITE('N');
      0: WRITE('Z');
      1, 3..5, 9: WRITE('A');
      6..8, 15..19: WRITE('B');
      10: ;
      ELSE: WRITE('.')
    END;
  WRITELN;
  WRITE(' ');
  FOR M := JAN TO DEC DO
    CASE M OF
      ELSE: WRITE('W');
      MAR..MAY: WRITE('P');
      JUN..AUG: CASE M OF JUL: WRITE('H'); ELSE: WRITE('S') END;
      SEP..NOV: IF M = OCT THEN WRITE('O') ELSE WRITE('F')
    END;
  WRITELN;
  LINE := 'X1 := (JR+90)*S;';
  WRITE(' ');
  FOR I := 1 TO 16 DO
    CASE LINE(.I.) OF
      'A'..'I', 'J'..'R', 'S'..'Z': WRITE('L');
      ELSE: WRITE('?');
      '0'..'9': WRITE('D');
      '+', '-', '*', '/': WRITE('O');
      ' ': WRITE('_')
    END;
  WRITELN;
  CASE ODD(7) OF FALSE: WRITELN(' EVEN'); TRUE: WRITELN(' ODD') END
END.
