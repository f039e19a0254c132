(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM LONGCODE(OUTPUT);
VAR A, B, C, D, E, F, PASS: INTEGER; T: ARRAY(.0..7.) OF INTEGER;

PROCEDURE CHURN(ROUNDS: INTEGER);
  LABEL 1, 2;
  VAR K: INTEGER;
BEGIN
  K := 0;
1: K := K + 1;
  IF K > ROUNDS THEN GOTO 2;
  B := (C * 93 + T(.D MOD 8.) + 10738) MOD 9973; T(.A MOD 8.) := T(.B MOD 8.) DIV 2 + C;
  A := (B * 54 + T(.E MOD 8.) + 89130) MOD 9973; T(.C MOD 8.) := T(.A MOD 8.) DIV 2 + B;
  IF T(.A MOD 8.) > T(.D MOD 8.) THEN E := (E + 69878) MOD 9973 ELSE T(.B MOD 8.) := A + E;
  IF T(.E MOD 8.) > T(.B MOD 8.) THEN D := (D + 35694) MOD 9973 ELSE T(.A MOD 8.) := E + D;
  IF T(.A MOD 8.) > T(.C MOD 8.) THEN D := (D + 19906) MOD 9973 ELSE T(.B MOD 8.) := A + D;
  IF T(.F MOD 8.) > T(.C MOD 8.) THEN A := (A + 86286) MOD 9973 ELSE T(.D MOD 8.) := F + A;
  D := (A * 91 + T(.E MOD 8.) + 16279) MOD 9973; T(.B MOD 8.) := T(.D MOD 8.) DIV 2 + A;
  D := (E * 80 + T(.B MOD 8.) + 13437) MOD 9973; T(.C MOD 8.) := T(.D MOD 8.) DIV 2 + E;
  E := (A * 21 + T(.D MOD 8.) + 80885) MOD 9973; T(.C MOD 8.) := T(.E MOD 8.) DIV 2 + A;
  T(.D MOD 8.) := (T(.E MOD 8.) + T(.F MOD 8.) * 48) MOD 8490; B := T(.(D + E) MOD 8.);
  T(.B MOD 8.) := (T(.F MOD 8.) + T(.A MOD 8.) * 43) MOD 7924; C := T(.(B + F) MOD 8.);
  F := (D * 48 + T(.B MOD 8.) + 74300) MOD 9973; T(.E MOD 8.) := T(.F MOD 8.) DIV 2 + D;
  T(.C MOD 8.) := (T(.E MOD 8.) + T(.A MOD 8.) * 72) MOD 6801; F := T(.(C + E) MOD 8.);
  IF T(.C MOD 8.) > T(.B MOD 8.) THEN A := (A + 33808) MOD 9973 ELSE T(.E MOD 8.) := C + A;
  IF T(.C MOD 8.) > T(.A MOD 8.) THEN D := (D + 44105) MOD 9973 ELSE T(.B MOD 8.) := C + D;
  IF T(.F MOD 8.) > T(.D MOD 8.) THEN B := (B + 20238) MOD 9973 ELSE T(.C MOD 8.) := F + B;
  IF T(.B MOD 8.) > T(.A MOD 8.) THEN F := (F + 20267) MOD 9973 ELSE T(.E MOD 8.) := B + F;
  T(.A MOD 8.) := (T(.D MOD 8.) + T(.C MOD 8.) * 58) MOD 6898; F := T(.(A + D) MOD 8.);
  IF T(.B MOD 8.) > T(.D MOD 8.) THEN E := (E + 15504) MOD 9973 ELSE T(.F MOD 8.) := B + E;
  E := (A * 7 + T(.C MOD 8.) + 16174) MOD 9973; T(.D MOD 8.) := T(.E MOD 8.) DIV 2 + A;
  T(.F MOD 8.) := (T(.A MOD 8.) + T(.C MOD 8.) * 65) MOD 6216; E := T(.(F + A) MOD 8.);
  E := (A * 46 + T(.B MOD 8.) + 55637) MOD 9973; T(.F MOD 8.) := T(.E MOD 8.) DIV 2 + A;
  CASE K MOD 3 OF
    0: BEGIN
      IF T(.F MOD 8.) > T(.E MOD 8.) THEN A := (A + 51064) MOD 9973 ELSE T(.C MOD 8.) := F + A;
      IF T(.C MOD 8.) > T(.F MOD 8.) THEN A := (A + 32535) MOD 9973 ELSE T(.E MOD 8.) := C + A;
      A := (E * 25 + T(.F MOD 8.) + 49239) MOD 9973; T(.C MOD 8.) := T(.A MOD 8.) DIV 2 + E;
      D := (F * 80 + T(.A MOD 8.) + 34357) MOD 9973; T(.E MOD 8.) := T(.D MOD 8.) DIV 2 + F;
      D := (F * 16 + T(.B MOD 8.) + 81118) MOD 9973; T(.E MOD 8.) := T(.D MOD 8.) DIV 2 + F;
      IF T(.F MOD 8.) > T(.D MOD 8.) THEN B := (B + 72434) MOD 9973 ELSE T(.C MOD 8.) := F + B;
      IF T(.F MOD 8.) > T(.A MOD 8.) THEN D := (D + 52291) MOD 9973 ELSE T(.C MOD 8.) := F + D;
      D := (B * 60 + T(.A MOD 8.) + 19600) MOD 9973; T(.F MOD 8.) := T(.D MOD 8.) DIV 2 + B;
      T(.A MOD 8.) := (T(.B MOD 8.) + T(.F MOD 8.) * 81) MOD 5185; C := T(.(A + B) MOD 8.);
      F := (C * 79 + T(.D MOD 8.) + 70874) MOD 9973; T(.E MOD 8.) := T(.F MOD 8.) DIV 2 + C;
      END;
    1: GOTO 1;
    2: BEGIN
      F := (E * 44 + T(.B MOD 8.) + 73909) MOD 9973; T(.C MOD 8.) := T(.F MOD 8.) DIV 2 + E;
      IF T(.D MOD 8.) > T(.E MOD 8.) THEN B := (B + 85369) MOD 9973 ELSE T(.A MOD 8.) := D + B;
      C := (A * 83 + T(.F MOD 8.) + 43852) MOD 9973; T(.B MOD 8.) := T(.C MOD 8.) DIV 2 + A;
      IF T(.A MOD 8.) > T(.E MOD 8.) THEN D := (D + 47051) MOD 9973 ELSE T(.C MOD 8.) := A + D;
      T(.E MOD 8.) := (T(.C MOD 8.) + T(.F MOD 8.) * 16) MOD 6603; B := T(.(E + C) MOD 8.);
      IF T(.D MOD 8.) > T(.C MOD 8.) THEN F := (F + 31902) MOD 9973 ELSE T(.E MOD 8.) := D + F;
      T(.C MOD 8.) := (T(.D MOD 8.) + T(.E MOD 8.) * 91) MOD 7914; F := T(.(C + D) MOD 8.);
      IF T(.F MOD 8.) > T(.E MOD 8.) THEN C := (C + 30674) MOD 9973 ELSE T(.D MOD 8.) := F + C;
      D := (E * 11 + T(.A MOD 8.) + 70305) MOD 9973; T(.B MOD 8.) := T(.D MOD 8.) DIV 2 + E;
      T(.F MOD 8.) := (T(.C MOD 8.) + T(.D MOD 8.) * 38) MOD 7389; A := T(.(F + C) MOD 8.);
      IF K = 5 THEN CHURN(1)
      END
  END;
  GOTO 1;
2: WRITELN(ROUNDS:3, A:6, B:6, C:6, D:6, E:6, F:6)
END;

BEGIN
  A := 1; B := 2; C := 3; D := 4; E := 5; F := 6;
  FOR PASS := 0 TO 7 DO T(.PASS.) := PASS * 111;
  FOR PASS := 1 TO 3 DO
    BEGIN
      T(.C MOD 8.) := (T(.E MOD 8.) + T(.F MOD 8.) * 55) MOD 7003; B := T(.(C + E) MOD 8.);
      T(.C MOD 8.) := (T(.B MOD 8.) + T(.E MOD 8.) * 61) MOD 7047; F := T(.(C + B) MOD 8.);
      IF T(.B MOD 8.) > T(.E MOD 8.) THEN F := (F + 18860) MOD 9973 ELSE T(.D MOD 8.) := B + F;
      A := (D * 75 + T(.F MOD 8.) + 61043) MOD 9973; T(.C MOD 8.) := T(.A MOD 8.) DIV 2 + D;
      A := (B * 90 + T(.F MOD 8.) + 39686) MOD 9973; T(.C MOD 8.) := T(.A MOD 8.) DIV 2 + B;
      T(.A MOD 8.) := (T(.F MOD 8.) + T(.D MOD 8.) * 39) MOD 9637; B := T(.(A + F) MOD 8.);
      A := (B * 43 + T(.C MOD 8.) + 10073) MOD 9973; T(.D MOD 8.) := T(.A MOD 8.) DIV 2 + B;
      A := (B * 95 + T(.C MOD 8.) + 9857) MOD 9973; T(.F MOD 8.) := T(.A MOD 8.) DIV 2 + B;
      T(.E MOD 8.) := (T(.C MOD 8.) + T(.B MOD 8.) * 48) MOD 7677; D := T(.(E + C) MOD 8.);
      T(.A MOD 8.) := (T(.E MOD 8.) + T(.F MOD 8.) * 47) MOD 8559; C := T(.(A + E) MOD 8.);
      B := (F * 58 + T(.C MOD 8.) + 13536) MOD 9973; T(.E MOD 8.) := T(.B MOD 8.) DIV 2 + F;
      IF T(.A MOD 8.) > T(.E MOD 8.) THEN B := (B + 28158) MOD 9973 ELSE T(.F MOD 8.) := A + B;
      C := (B * 74 + T(.A MOD 8.) + 28289) MOD 9973; T(.D MOD 8.) := T(.C MOD 8.) DIV 2 + B;
      B := (E * 97 + T(.C MOD 8.) + 70588) MOD 9973; T(.F MOD 8.) := T(.B MOD 8.) DIV 2 + E;
      T(.D MOD 8.) := (T(.A MOD 8.) + T(.E MOD 8.) * 19) MOD 6846; F := T(.(D + A) MOD 8.);
      C := (B * 20 + T(.D MOD 8.) + 62726) MOD 9973; T(.A MOD 8.) := T(.C MOD 8.) DIV 2 + B;
      IF T(.A MOD 8.) > T(.D MOD 8.) THEN C := (C + 80804) MOD 9973 ELSE T(.B MOD 8.) := A + C;
      T(.F MOD 8.) := (T(.C MOD 8.) + T(.D MOD 8.) * 70) MOD 6535; B := T(.(F + C) MOD 8.);
      IF T(.C MOD 8.) > T(.F MOD 8.) THEN D := (D + 70528) MOD 9973 ELSE T(.A MOD 8.) := C + D;
      T(.F MOD 8.) := (T(.E MOD 8.) + T(.C MOD 8.) * 70) MOD 8200; A := T(.(F + E) MOD 8.);
      IF T(.B MOD 8.) > T(.D MOD 8.) THEN E := (E + 56652) MOD 9973 ELSE T(.A MOD 8.) := B + E;
      IF T(.A MOD 8.) > T(.F MOD 8.) THEN C := (C + 50487) MOD 9973 ELSE T(.D MOD 8.) := A + C;
      D := (A * 13 + T(.B MOD 8.) + 29202) MOD 9973; T(.C MOD 8.) := T(.D MOD 8.) DIV 2 + A;
      T(.D MOD 8.) := (T(.E MOD 8.) + T(.B MOD 8.) * 83) MOD 9740; F := T(.(D + E) MOD 8.);
      T(.A MOD 8.) := (T(.C MOD 8.) + T(.F MOD 8.) * 86) MOD 8020; E := T(.(A + C) MOD 8.);
      C := (A * 64 + T(.F MOD 8.) + 27248) MOD 9973; T(.D MOD 8.) := T(.C MOD 8.) DIV 2 + A;
      T(.F MOD 8.) := (T(.B MOD 8.) + T(.D MOD 8.) * 47) MOD 8045; E := T(.(F + B) MOD 8.);
      D := (C * 93 + T(.A MOD 8.) + 91901) MOD 9973; T(.E MOD 8.) := T(.D MOD 8.) DIV 2 + C;
      F := (C * 68 + T(.A MOD 8.) + 52250) MOD 9973; T(.D MOD 8.) := T(.F MOD 8.) DIV 2 + C;
      D := (C * 41 + T(.F MOD 8.) + 23283) MOD 9973; T(.E MOD 8.) := T(.D MOD 8.) DIV 2 + C;
      T(.F MOD 8.) := (T(.C MOD 8.) + T(.A MOD 8.) * 39) MOD 9784; B := T(.(F + C) MOD 8.);
      IF T(.F MOD 8.) > T(.C MOD 8.) THEN D := (D + 57833) MOD 9973 ELSE T(.B MOD 8.) := F + D;
      T(.D MOD 8.) := (T(.F MOD 8.) + T(.A MOD 8.) * 59) MOD 7793; B := T(.(D + F) MOD 8.);
      T(.B MOD 8.) := (T(.E MOD 8.) + T(.A MOD 8.) * 79) MOD 8739; F := T(.(B + E) MOD 8.);
      T(.C MOD 8.) := (T(.D MOD 8.) + T(.E MOD 8.) * 69) MOD 9833; A := T(.(C + D) MOD 8.);
      T(.B MOD 8.) := (T(.F MOD 8.) + T(.A MOD 8.) * 88) MOD 7550; D := T(.(B + F) MOD 8.);
      B := (F * 17 + T(.D MOD 8.) + 6829) MOD 9973; T(.E MOD 8.) := T(.B MOD 8.) DIV 2 + F;
      IF T(.A MOD 8.) > T(.D MOD 8.) THEN B := (B + 8657) MOD 9973 ELSE T(.E MOD 8.) := A + B;
      IF T(.A MOD 8.) > T(.F MOD 8.) THEN B := (B + 88964) MOD 9973 ELSE T(.C MOD 8.) := A + B;
      IF T(.C MOD 8.) > T(.A MOD 8.) THEN E := (E + 46515) MOD 9973 ELSE T(.D MOD 8.) := C + E;
      CHURN(PASS * 3)
    END;
  FOR PASS := 0 TO 7 DO WRITE(T(.PASS.):6);
  WRITELN(A / 8 + 1.0625:12:4, ' END OF THE LONG PROGRAM')
END.
