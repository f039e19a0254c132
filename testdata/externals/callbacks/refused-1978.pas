(* p8000: dialect aaec1978 *)
program refused(output);
function ends(function f(real): real; a, b: real): real; fortran; (* p8000: error 380 *)
begin end.
