(* p8000: dialect iso7185 *)
program refusals(output);
label 1;
const size = 3;
type shape = record case flat: boolean of true: () end;     (* p8000: error 111 *)
var i: integer;
procedure hides;
  const double = size; size = 4;                            (* p8000: error 101 *)
begin for i := 1 to 2 do end;                               (* p8000: error 155 *)
function nothing: integer; begin end;                       (* p8000: error 182 *)
begin
  goto 1;                                                   (* p8000: error 168 *)
  if true then begin 1: end;
  i := 2 ** 2                                               (* p8000: error 397 *)
end.
