program statements(output);
const ten = 10;
var i: integer; x: real; c: char; s: set of 1..5; a: packed array [1..3] of char;
procedure take(var c: char); begin end;
function one: integer; begin one := 1 end;
begin
  ten := 1;                                 (* p8000: error 103 *)
  one := 2;                                 (* p8000: error 182 *)
  if i then;                                (* p8000: error 145 *)
  for x := 1 to 2 do;                       (* p8000: error 143 *)
  case i of 1..3: ; 2: end;                 (* p8000: error 156 *)
  a[4] := c;                                (* p8000: error 302 *)
  s := [6];                                 (* p8000: error 303 *)
  take(a[1]);                               (* p8000: error 187 *)
  writeln(i:1:2);                           (* p8000: error 124 *)
  i := x div 2;                             (* p8000: error 134 *)
  read(i);                                  (* p8000: error 175 *)
  goto 7;                                   (* p8000: error 167 *)
  totl := totl + 1                          (* p8000: error 104 *)
end.
