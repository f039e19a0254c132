(* p8000: status 8 *)
(* p8000: stdout Pascal termination log *)
(* p8000: stderr whose buffer variable is undefined *)
(* p8000: dialect iso7185 *)
program failing(input, output);
var f: text;
begin
  rewrite(f); f^ := 'x'; put(f); put(f)
end.
