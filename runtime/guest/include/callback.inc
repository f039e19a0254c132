{ Calls of Pascal routines by FORTRAN and assembler. entry.asm mirrors these records. }

const
  { In a save area. }
  back_chain = 4;

type
  { The compiler makes one for each routine that is called by the OS/360 convention. }
  stub = record
    head: integer;
    { A length byte and the name, then the code that leads to P@BACK. }
    name_and_code: array [1..6] of integer;
    library_entry, its_descriptor, adapter: integer;
    { The routine, or 0 if it is the one that the foreign call in progress has as an argument. }
    routine, position: integer;
    parameter_count: integer
  end;

  { The frame of P@BACK. }
  callback = record
    frame_head: array [1..12] of integer;
    result: real;
    its_stub: ^stub;
    list: integer;
    { The save area of the routine that calls. }
    area: integer;
    callers_mask: integer;
    { The anchor's foreign call, and the save area that Pascal gave it. }
    outer_entry, outer_list: integer;
    outer_name: literal;
    outer_frame: integer;
    outer_save: array [1..18] of integer
  end;
  callback_pointer = ^callback;

{ Under a main program in another language, the outermost foreign call has no Pascal caller. Its
  frame is the top of the stack, and its list is the save area that the system gave the program. }
function has_pascal_caller(frame: integer): boolean;
begin
  has_pascal_caller := (main_program <> nil) and ((frame = 0) or (frame <> stack_top))
end;
