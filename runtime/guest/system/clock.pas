{ The standard function clock. }
program tasktime;

{$I anchor.inc}
{$I system.inc}

function time_left: integer; extern 'P@LEFT';

{ There are 192 timer units in 5 milliseconds. }
function milliseconds: integer;
var
  used: integer;
begin
  used := interval - time_left;
  milliseconds := used div 192 * 5 + used mod 192 * 5 div 192
end;
