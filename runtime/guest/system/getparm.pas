{ getparm. That it is linked in tells the library to leave the PARM alone. }
program getparm;

{$I anchor.inc}
{$I system.inc}

function get_parm(into, length: integer): integer; extern 'P@GETPRM';

{ Blanks fill the string. Returns the whole length of the PARM, of which some may not fit. }
function get_parm(into, length: integer): integer;
var
  n: integer;
begin
  fill(into, length, blank_code);
  for n := 0 to least(length, own_parm_length) - 1 do
    bytes[into + n] := program_code(chr(bytes[own_parm + n]));
  get_parm := own_parm_length
end;
