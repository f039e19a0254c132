{ What the parts of the error monitor share. This follows dump.inc and errors.inc. }

const
  last_argument = 16#80000000;

{ As survives, for any kind of fault. }
function survives_fault(error: integer; var cause: fault): boolean; extern 'P@FLETF';
{ Calls an exit routine and returns true; but not no_exit, and none while another is running. }
function calls_exit(routine, list, back: integer): boolean; extern 'P@FEXIT';
procedure open_printer; extern 'P@FPRINT';
