program variables(output);
type shorts = array [1..2] of shortreal; longs = array [1..2] of real;
var s: shortreal; r: real; a: shorts; b: longs;
procedure long(var x: real); begin x := 1 end;
procedure short(var x: shortreal); begin x := 1 end;
begin
  long(s); (* p8000: error 142 *)
  short(r); (* p8000: error 142 *)
  a := b (* p8000: error 129 *)
end.
