{ What the exact and the 1978 forms of reals in text share. }

{ Reads a number, and tells whether it is negative. }
function read_number(var f: file_variable; var d: decimal): boolean; extern 'P@RDDEC';
{ The nearest real, which must exist. }
function nearest_real(var f: file_variable; var d: decimal): real; extern 'P@NEARST';

{ The digits after the point of the floating form in this width. }
function floating_places(width: integer): integer; extern 'P@EPLACE';
{ Writes a number that has been rounded for the width. }
procedure write_scientific(var f: file_variable; var d: decimal; is_negative: boolean;
  width: integer); extern 'P@WRSCI';
