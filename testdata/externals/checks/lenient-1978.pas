(* A longer array, an opaque pointer and regrouped globals. *)
(* p8000: dialect aaec1978 *)
(* p8000: with total-1978.pas *)
(* p8000: stderr the heading of TOTAL *)
(* p8000: stderr the global variables of *)
(* p8000: stdout 65 *)
program lenient(output);
type row = array [1..3] of integer; link = @row;
var i, j, bias: integer; r: row;
value bias := 5; r := (# 10, 20, 30 #);
function total(var a: row; n: integer; p: link): integer; pascal;
begin writeln(total(r, 3, nil):4) end.
