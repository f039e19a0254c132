{ The PARM field: n1,n2,s with any left out, and among them SUMMARY, TIME=n, LINES=n and FIXUP.
  A program that calls getparm has the field to itself, but for a last item SUMMARY.
  Stanford Pascal has its own part before a slash, and of the items after it TIME=n and NOCC count. }
program parms;

{$I anchor.inc}
{$I dialects.inc}
{$I system.inc}

const
  default_frames = 5;
  storage_unit = 2048;
  timer_units_per_second = 38400;
  { The longest interval that the timer holds. }
  most_seconds = 55923;
  most_storage_units = 8192;
  largest_number = 99999999;

function reads_parm: boolean; extern 'P@OWNPRM';

function read_parm(parm: integer): integer; extern 'P@PARM';

function read_parm(parm: integer): integer;
var
  at, limit, position, storage, seconds: integer;

  function at_digit: boolean;
  begin
    at_digit := (at < limit) and (bytes[at] >= ord('0')) and (bytes[at] <= ord('9'))
  end;

  procedure refuse;
  begin
    fail('the PARM is wrong at character %i: give n1,n2,s or SUMMARY, TIME=n, LINES=n, FIXUP',
      at - parm - 1, 0)
  end;

  function number: integer;
  var
    n: integer;
  begin
    if not at_digit then refuse;
    n := 0;
    while at_digit do
    begin
      n := least(10 * n + bytes[at] - ord('0'), largest_number);
      at := at + 1
    end;
    number := n
  end;

  { Steps over the word if it comes next, in either letter case. }
  function accept(word: literal): boolean;
  const
    upper_case_bit = 16#40;
  var
    letters, matched: integer;
  begin
    letters := integer(word) + 1;
    matched := 0;
    while (matched < bytes[letters - 1]) and (at + matched < limit)
      and (bitor(bytes[at + matched], upper_case_bit) = bytes[letters + matched]) do
      matched := matched + 1;
    accept := matched = bytes[letters - 1];
    if matched = bytes[letters - 1] then at := at + matched
  end;

  procedure positional;
  var
    meaning: integer;
  begin
    meaning := position;
    if (dialect in parm_starts_with_storage) and (position < 3) then
      meaning := (position + 2) mod 3;
    if at_digit then
      case meaning of
        0: inner_frames := number;
        1: outer_frames := number;
        2: storage := least(number, most_storage_units) * storage_unit;
        otherwise refuse
      end;
    position := position + 1
  end;

  procedure leave_to_program;
  const
    summary_length = 7;
  begin
    own_parm := at;
    own_parm_length := limit - at;
    at := greatest(own_parm, limit - summary_length - 1);
    wants_summary := ((own_parm_length = summary_length) or accept(',')) and accept('SUMMARY');
    if wants_summary then own_parm_length := greatest(0, own_parm_length - summary_length - 1);
    at := limit
  end;

  { Any other item sizes storage or chooses a dump, which the library does by itself. }
  procedure split_at_slash;
  begin
    own_parm := at;
    while (at < limit) and (bytes[at] <> ord('/')) do at := at + 1;
    own_parm_length := at - own_parm;
    while at < limit do
      if accept('NOCC') then supplies_control := true
      else if accept('TIME=') then
      begin
        seconds := number;
        if accept('M') then seconds := (seconds + 999) div 1000
      end
      else at := at + 1
  end;

begin
  inner_frames := default_frames;
  outer_frames := default_frames;
  output_line_limit := default_line_limit[dialect];
  seconds := most_seconds;
  storage := 0;
  position := 0;
  at := parm + 2;
  limit := at + halves[parm];
  if dialect in splits_parm then split_at_slash
  else if reads_parm then leave_to_program
  else if (at < limit) and (bytes[at] = ord('/')) then split_at_slash;
  while at < limit do
  begin
    if accept('SUMMARY') then wants_summary := true
    else if accept('TIME=') then seconds := number
    else if accept('LINES=') then output_line_limit := number
    { The FORTRAN library looks for this word itself. }
    else if not accept('FIXUP') then positional;
    if (at < limit) and not accept(',') then refuse
  end;
  interval := greatest(1, least(seconds, most_seconds)) * timer_units_per_second;
  read_parm := storage
end;
