{ What happens to an argument that a function does not take: the program ends, or the function
  starts again with a corrected argument, or it gives IBM's substitute. }
program refusal;

{$I anchor.inc}
{$I errors.inc}
{$I functions.inc}

const
  { Offsets in a save area, and of the name and the form at an entry. }
  saved_entry = 16;
  saved_list = 24;
  entry_name = 4;
  entry_form = 12;
  sign_bit = 16#80;

type
  { The lengths of a real, and of the arguments that an exit routine is given. }
  form = packed record
    precision, first_length, second_length: 0..255
  end;
  form_pointer = ^form;
  argument_copy = array [1..2] of real;
  argument_copies = record
    first, second: argument_copy
  end;

procedure fail_in(what, name: literal; n: integer; x: real); extern 'P@FAILR';
{ These leave the library. The second argument is at `second`, or among the copies if that is 0. }
procedure start_again(var copies: argument_copies; second: integer); extern 'P@AGAIN';
procedure deliver(real_part, imaginary_part: real); extern 'P@GIVE';

function entry: integer;
begin
  entry := bitand(words[foreign_frame + saved_entry], address_bits)
end;

function argument(number: integer): integer;
begin
  argument := bitand(words[bitand(words[foreign_frame + saved_list], address_bits)
    + 4 * (number - 1)], address_bits)
end;

function is_short: boolean;
begin
  is_short := form_pointer(entry + entry_form)^.precision < size(real)
end;

{ The number that the error has in the precision of the entry. }
function own_number(error: integer): integer;
begin
  if is_short or (error = overflow_error) then own_number := error
  else if error < sqrt_error then own_number := error + 1
  else own_number := error + 10
end;

function is_too_coarse(error: integer; x: real): boolean;
begin
  is_too_coarse := (abs(x) > largest_angle) or is_short and is_handled(error)
end;

procedure copy_arguments(var copies: argument_copies);
begin
  with form_pointer(entry + entry_form)^ do
  begin
    move(argument(1), address(copies.first), first_length);
    if second_length > 0 then move(argument(2), address(copies.second), second_length)
  end
end;

{ Returns unless the exit routine has corrected the arguments. }
procedure offer_to_exit(error: integer);
var
  copies: argument_copies;
begin
  copy_arguments(copies);
  if form_pointer(entry + entry_form)^.second_length > 0 then
  begin
    if is_corrected(error, address(copies.first), address(copies.second), foreign_frame) then
      start_again(copies, 0)
  end
  else if is_corrected(error, address(copies.first), 0, foreign_frame) then
    { SLITET's second argument is no datum, but must stay in its place. }
    if error = light_error then start_again(copies, argument(2)) else start_again(copies, 0)
end;

procedure start_with_magnitude;
var
  copies: argument_copies;
begin
  copy_arguments(copies);
  bytes[address(copies.first)] := bitand(bytes[address(copies.first)], sign_bit - 1);
  start_again(copies, 0)
end;

{ Ends the program, unless it survives this occurrence. }
procedure count(error: integer; what: literal; n: integer; x: real);
var
  name: packed array [0..7] of 0..255;
begin
  move(entry + entry_name, address(name), size(name));
  while name[name[0]] = ebcdic_blank do name[0] := name[0] - 1;
  if not survives(own_number(error), what, address(name), n, 0, x) then
    fail_in(what, literal(address(name)), n, x)
end;

procedure substitute(real_part, imaginary_part: real);
begin
  if is_short then deliver(left_half(real_part), left_half(imaginary_part))
  else deliver(real_part, imaginary_part)
end;

{ The exit routine for an overflow expects a result, so it is not given the argument of CABS. }
procedure refuse_fully(error: integer; what: literal; n: integer;
  x, real_part, imaginary_part: real);
begin
  count(error, what, n, x);
  if error <> overflow_error then offer_to_exit(own_number(error));
  if ((error = sqrt_error) or (error = log_error)) and (x < 0.0) then start_with_magnitude;
  substitute(real_part, imaginary_part)
end;

function corrected_exponent(power, exponent: real): real;
begin
  repeat
    count(exp_error, '%t overflows for the power %r', 0, power);
    if is_short then exponent := left_half(exponent);
    if not is_corrected(own_number(exp_error), address(exponent), 0, foreign_frame) then
      substitute(largest, 0.0)
  until exponent <= largest_exponent;
  corrected_exponent := exponent
end;
