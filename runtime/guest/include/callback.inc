{ Calls of Pascal routines by FORTRAN and assembler. }

const
  { In a save area. }
  back_chain = 4;

type
  { The compiler makes one for each routine that is called by the OS/360 convention. }
  stub = record
    {$I stub.fields}
  end;

  { The frame of P@BACK. }
  callback = record
    {$I callback.fields}
  end;
  callback_pointer = ^callback;

{ Under a main program in another language, the outermost foreign call has no Pascal caller. Its
  frame is the top of the stack, and its list is the save area that the system gave the program. }
function has_pascal_caller(frame: integer): boolean;
begin
  has_pascal_caller := (main_program <> nil) and ((frame = 0) or (frame <> stack_top))
end;
