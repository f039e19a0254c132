{ What the parts of the post-mortem dump share. }

const
  stack_overflow_trap = 1;
  frame_register = 13;
  return_register = 14;
  { What lies this near to the library is taken to be in the load module. }
  module_margin = 16#100000;

type
  register_set = array [0..15] of integer;

  { The machine's state, as faults.asm stores it. }
  fault = record
    {$I fault.fields}
  end;

  { A compiled routine that was active. }
  activation = record
    place: code_place;
    registers: register_set;
    { The address of the floating-point registers, if the fault is in this routine itself.
      Otherwise 0, and only the registers that a call keeps are known. }
    floats: integer;
    { The stack overflowed in making the frame. }
    frame_is_empty: boolean
  end;

{ The first five are linked in with Pascal routines. }

{ Whether the routine in which the fault lies, or which called the code that has it, is known. }
function innermost(var cause: fault; var a: activation): boolean; weak 'P@INNER';
{ Finds the innermost routine of the program, from this activation outward, and its line. }
function first_visible(a: activation; var s: scope; var line_number: integer): boolean;
  weak 'P@VISIBL';
procedure print_traceback(var first: activation); weak 'P@TRACE';
procedure print_lost_trace; weak 'P@LOST';
procedure add_failed_check(var l: line; var cause: fault); weak 'P@FAILED';

procedure add_reason(var l: line; var cause: fault); extern 'P@REASON';
procedure print_machine_state(var cause: fault; var a: activation); extern 'P@STATE';
procedure print_routine(var a: activation; var s: scope; line_number: integer; is_caller: boolean);
  extern 'P@ROUTIN';

{ These are linked in with FORTRAN or assembler routines. The first names the innermost such
  routine, and sets its file and line if they are known. }
procedure find_foreign_culprit(var cause: fault; var s: scope; var line_number: integer);
  weak 'P@ALIEN';
procedure print_foreign_routines(var cause: fault); weak 'P@ALIENS';
{ Prints the routines that have made the callback with this frame. }
procedure print_calling_routines(frame: integer; is_caller: boolean); weak 'P@ALIENC';

function interrupted_instruction(var cause: fault): integer;
begin
  interrupted_instruction := bitand(cause.psw[1], address_bits) - 2 * shiftright(cause.psw[1], 30)
end;

function is_undefined(word: integer): boolean;
begin
  is_undefined := (word = undefined_word) or ((word < -maxint) and (dialect in tracks_values))
end;

function is_in_area(start, length: integer): boolean;
begin
  is_in_area := (start >= address(stack_limit)) and (start <= area_end - length)
end;
