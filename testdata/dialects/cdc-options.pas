(* p8000: dialect cdc *)
(* p8000: status 8 *)
(* p8000: stdout Error: array index out of range: 4 is not in 1..3 *)
(* p8000: stdout Called from OPTIONS *)
(*$U120B,L'WHAT''S NEW',B4,W2000B,X2,T-*)
program options(output);                                                        PAST COLUMN 80
var small: 1..3; n: integer; a: array [1..3] of integer;
procedure inner;
begin small := n; writeln(small:2); (*$T+*)
  (*$X-*) (*$Q+,T-*) (* p8000: warning *)
  a[n] := 0
end;
(*$PO*) procedure between; begin inner end; (*$P+*)
begin n := 4; between end.
