{ The errors that a FORTRAN program may go on after, under IBM's numbers. An error ends the program
  unless ERRSET has named it or the PARM has the word FIXUP. }

const
  first_error = 207;
  overflow_error = 207;
  underflow_error = 208;
  divide_error = 209;
  bad_digit_error = 215;
  bad_hex_digit_error = 225;
  last_error = 399;

  no_exit = 1;
  { The flags of an option entry. The last is ours: the error has been named. }
  is_modifiable = 16#40;
  counts_beyond_255 = 16#20;
  logs_always = 16#04;
  has_traceback = 16#02;
  is_named = 16#01;
  { What ERRSAV and ERRSTR move. }
  option_length = 8;

type
  { An entry of IBM's option table, and then the whole count. The occurrence numbered `fatal` ends
    the program; none does if that is 0. }
  option_entry = packed record
    fatal, messages, count, flags: 0..255;
    exit_routine: integer;
    occurrences: integer
  end;
  option_pointer = ^option_entry;

function option_of(error: integer): option_pointer; extern 'P@FOPTN';
{ Gives an error IBM's standard options, unless it has been named before. }
procedure name_error(error: integer); extern 'P@FALLOW';
{ Whether the program or the PARM has asked for IBM's treatment of the error. }
function is_handled(error: integer): boolean; extern 'P@FASKED';
{ Counts an occurrence, and tells whether the program goes on. If so, it is reported as the options
  say. The message and its arguments are as for fail. }
function survives(error: integer; what: literal; first, second, third: integer; x: real): boolean;
  extern 'P@FLET';
{ Calls the error's exit routine, if there is one, with the addresses of one or two data (the second
  may be 0). Tells whether it has corrected them. A traceback goes on at the save area `back`. }
function is_corrected(error, first, second, back: integer): boolean; extern 'P@FCORR';
