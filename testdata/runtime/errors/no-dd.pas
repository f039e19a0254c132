(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr the file LEDGER cannot be opened as DD LEDGER *)
program failing(ledger, output);
var ledger: text;
begin
  reset(ledger)
end.
