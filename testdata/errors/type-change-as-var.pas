(* Only a change of type keeps a variable, and that must have room for the parameter. *)
program retype(output);
var letter: char; word: alfa;
procedure step(var n: integer); begin end;
procedure scale(var x: real); begin end;
begin
  step(ord(letter)); (* p8000: error 154 *)
  step(integer(succ(letter))); (* p8000: error 154 *)
  step(integer(word[1])); (* p8000: error 187 *)
  scale(real(letter)) (* p8000: error 142 *)
end.
