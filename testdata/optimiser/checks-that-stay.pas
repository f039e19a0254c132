(* p8000: status 8 *)
(* p8000: stdout  1 2 3 *)
(* p8000: stderr checks-that-stay.pas:15 *)
{ An overflow is found although nothing uses the sum, and only after the output before it,
  although the sum does not change in the loop. }
program stay(output);
var i, large, unused: integer;
begin
  large := maxint - 1;
  for i := 1 to 5 do
  begin
    write(i:2);
    if i = 3 then
    begin
      unused := large + 2
    end
  end
end.
