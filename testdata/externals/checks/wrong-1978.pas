(* p8000: dialect aaec1978 *)
(* p8000: with total-1978.pas *)
(* p8000: status 12 *)
(* p8000: stderr `bias: integer` at offset 8 lies over `bias: real` at offset 8 *)
(* p8000: stderr agrees is `function total(var a: row; n: integer; p: opaque): integer; extern;` *)
program wrong(output);
type row = array [1..3] of integer;
var i, j: integer; bias: real; r: row;
function total(var a: row; n: real; p: integer): integer; pascal;
begin bias := 1; writeln(total(r, 3, 0):4) end.
