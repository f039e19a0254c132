(* p8000: dialect pascal8000 aaec1978 *)
PROGRAM PRESSURE(OUTPUT);
VAR A, B, C, D, E, F, G, H, I: INTEGER; X, Y, Z: REAL;
    V: ARRAY(.0..9.) OF INTEGER; M: ARRAY(.0..3, 0..3.) OF INTEGER;

FUNCTION MIX(P, Q: INTEGER): INTEGER;
BEGIN MIX := (P + 1) * (Q + 2) - (P - Q) * ((P + Q) - (P * 2 - Q DIV 3)) END;
FUNCTION HALF(R: REAL): REAL;
BEGIN HALF := (R + R) * (R + 1) / ((R + 1) * 4) END;
FUNCTION SEVEN(P, Q, R, S, T, U, W: INTEGER): INTEGER;
BEGIN SEVEN := P - 2 * Q + 3 * R - 4 * S + 5 * T - 6 * U + 7 * W END;

BEGIN
  A := 2; B := 3; C := 5; D := 7; E := 11; F := 13; G := 17; H := 19;
  X := 1.5; Y := 2.25; Z := 4;
  FOR I := 0 TO 9 DO V(.I.) := (I * 7 + 3) MOD 10;
  FOR I := 0 TO 15 DO M(.I DIV 4, I MOD 4.) := (I * 5 + 1) MOD 4;
  WRITELN((A + B) - ((C + D) - ((E + F) - ((G + H) - ((A + C) - ((B + D) - ((E + G) - (F + H))))))));
  WRITELN((A * B) + ((C * D) - ((E * F) + ((G * H) - ((A * C) + ((B * D) - MIX(A + B, C * D)))))));
  WRITELN((H - A) * ((G - B) + (F - C) * ((E - D) + MIX(A, B) * ((B - A) +
          MIX(MIX(A, A), B) MOD (C + A)))));
  WRITELN((H * G * F) DIV ((A + B) + (G * F) DIV ((B + A) + (E * D) MOD ((C + A) + (H + G) DIV (A + B)))));
  WRITELN(SEVEN(A + B, MIX(B, C), C * D, SEVEN(A, B, C, D, E, F, MIX(G, H)), V(.V(.A.).),
                -F, MIX(A, V(.B.))));
  WRITELN(V(.V(.V(.V(.V(.A.) MOD 3 + V(.B.).).).).) + M(.M(.1, 2.), M(.M(.A, B.), M(.0, V(.4.).).).) *
          V(.ABS(MIX(A, B)) MOD 10.));
  WRITELN((X + Y) * ((Y + Z) - (X * Z) * ((Z - X) + (X + X) * ((Y - X) - (Z + Y) *
          (X * Y + HALF(Z))))):16:6);
  WRITELN((A + X) * (HALF(Y + B) + (C * Y) * (HALF(HALF(Z) + D) - (E + Z) / (MIX(A, B) + HALF(X)))):16:5);
  WRITELN(CARD(((.A.) + (.B..E.)) * (((.C..H.) - (.D.)) +
          (((.F.) + (.G.)) - ((.A..C.) * ((.V(.A.).) + (.B.)))))):4);
  WRITELN((A < B) = ((C < D) = ((E > F) = ((G < H) = ((X > Y) = (MIX(A, B) > MIX(B, A)))))):6);
  V(.ABS(MIX(A, C)) MOD 10.) := V(.V(.B.).) * 100 + V(.ABS(MIX(C, A)) MOD 10.);
  FOR I := 0 TO 9 DO WRITE(V(.I.):4);
  WRITELN
END.
