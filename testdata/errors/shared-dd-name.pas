(* Files that agree in eight characters would be one data set. *)
(* p8000: dialect iso7185 cdc pascal-r *)
program split(output, resultsodd, resultsone);
var
  resultsodd: text;
  resultsone: text; (* p8000: error 101 *)
begin
  rewrite(resultsodd); rewrite(resultsone)
end.
