{ setcc: the return code of a program that ends normally. }
program retcode;

{$I anchor.inc}
{$I system.inc}

const
  highest_code = 4095;

procedure set_return_code(code: integer); extern 'P@SETCC';

procedure set_return_code(code: integer);
begin
  if (code < 0) or (code > highest_code) then
    fail('the return code %i is not in 0..%i', code, highest_code);
  return_code := code
end;
