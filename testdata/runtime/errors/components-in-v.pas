(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr its RECFM must be F, FB or FBS *)
(* p8000: dd LEDGER=ledger,recfm=VB,lrecl=84 *)
program failing(ledger, output);
var ledger: file of real;
begin
  rewrite(ledger)
end.
