{ Lets a program go on after an overflow, an underflow or a division by zero, if it can ask about
  them with OVERFL or DVCHK, or as the options of errors 207 to 209 say. }
program mend;

{$I anchor.inc}
{$I system.inc}
{$I dialects.inc}
{$I lines.inc}
{$I tables.inc}
{$I dump.inc}
{$I errors.inc}
{$I monitor.inc}

const
  { Interruption codes. }
  fixed_divide = 9;
  exponent_overflow = 12;
  exponent_underflow = 13;
  { In an operation code. }
  short_operands = 16#10;

type
  { As mend.asm stores it. }
  machine_state = record
    floats: array [0..3] of real;
    psw: array [0..1] of integer;
    registers: register_set
  end;

{ The indicators are the addresses of the bytes that OVERFL and DVCHK read, or 0. }
function mends(var state: machine_state; overflow_indicator, divide_indicator: integer): boolean;
  extern 'P@FMENDS';

{ The result of a division stays the dividend. }
procedure fix_result(error: integer; var cause: fault);
var
  instruction, register, length: integer;
  given: real;
begin
  instruction := interrupted_instruction(cause);
  register := address(cause.floats[bitand(shiftright(bytes[instruction + 1], 5), 3)]);
  if bitand(bytes[instruction], short_operands) <> 0 then length := 4 else length := 8;
  if bitand(cause.psw[0], 16#7F) = fixed_divide then length := 0;
  given := 0.0;
  move(register, address(given), length);
  if is_corrected(error, address(given), 0, 0) then move(address(given), register, length)
  else if error = underflow_error then fill(register, length, 0)
  else if error = overflow_error then
  begin
    bytes[register] := bitor(bytes[register], 16#7F);
    fill(register + 1, length - 1, 16#FF)
  end
end;

{ An interruption in an exit routine overwrites the state, so the work is done on a copy. }
function mends(var state: machine_state; overflow_indicator, divide_indicator: integer): boolean;
var
  cause: fault;
  error, indicator: integer;
  goes_on: boolean;
begin
  cause.kind := by_interruption;
  move(address(state.floats), address(cause.floats), size(state.floats));
  move(address(state.psw), address(cause.psw), size(state.psw));
  cause.registers := state.registers;
  case bitand(cause.psw[0], 16#7F) of
    exponent_overflow: error := overflow_error;
    exponent_underflow: error := underflow_error;
    otherwise error := divide_error
  end;
  if error = divide_error then indicator := divide_indicator else indicator := overflow_indicator;
  if indicator <> 0 then bytes[indicator] := 1 + 2 * ord(error = underflow_error);
  if is_handled(error) then goes_on := survives_fault(error, cause)
  else goes_on := (indicator <> 0) or (error = underflow_error);
  if goes_on then fix_result(error, cause);
  move(address(cause.floats), address(state.floats), size(state.floats));
  move(address(cause.psw), address(state.psw), size(state.psw));
  state.registers := cause.registers;
  mends := goes_on
end;
