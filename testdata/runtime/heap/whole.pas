(* A program that visibly counts on whole variables gets them, whatever tags new is given. *)
program whole(output);
type
  assigned = record case big: boolean of false: (); true: (slots: array [1..100] of integer) end;
  outgrown = record case big: boolean of false: (); true: (slots: array [1..200] of integer) end;
var a, other: ^assigned; b: ^outgrown; model: assigned; first, second: ^integer;
begin
  new(a, false); new(first); new(b, false); new(second); new(other);
  first^ := 1; second^ := 2;
  model.big := true; model.slots[100] := 3; a^ := model;
  with b^ do begin big := true; slots[200] := 4; slots[1] := 5 end;
  writeln(first^:2, second^:2, a^.slots[100]:2, b^.slots[200]:2)
end.
