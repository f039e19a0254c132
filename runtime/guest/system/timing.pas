{ The standard routines time and date. }
program timing;

{$I anchor.inc}
{$I dialects.inc}
{$I system.inc}

const
  long_date_length = 10;

type
  clock_reading = record
    hundredths: integer;
    { Packed decimal: centuries since 1900, year, day of the year, sign. }
    packed_date: integer
  end;

procedure read_clock(var now: clock_reading); extern 'P@NOW';

procedure time_of_day(alfa_at: integer); extern 'P@TIME';
procedure todays_date(alfa_at: integer); extern 'P@DATE';

{ Stores three numbers of two digits, with the separator between them. The third may have four. }
procedure store(at, first, second, third: integer; separator: char);

  procedure add(code: integer);
  begin
    bytes[at] := code;
    at := at + 1
  end;

  procedure add_pair(n: integer);
  begin
    add(zero_code + n div 10);
    add(zero_code + n mod 10)
  end;

begin
  if dialect in cdc_formats then add(blank_code);
  add_pair(first);
  add(program_code(separator));
  add_pair(second);
  add(program_code(separator));
  if third >= 100 then add_pair(third div 100);
  add_pair(third mod 100);
  if dialect in cdc_formats then add(program_code('.'))
end;

procedure time_of_day(alfa_at: integer);
var
  now: clock_reading;
  seconds: integer;
  separator: char;
begin
  read_clock(now);
  seconds := now.hundredths div 100;
  if dialect in cdc_formats then separator := '.' else separator := ':';
  if dialect in long_dates then fill(alfa_at, long_date_length, blank_code);
  store(alfa_at, seconds div 3600, seconds div 60 mod 60, seconds mod 60, separator)
end;

function unpacked(digits: integer): integer;
begin
  if digits = 0 then unpacked := 0
  else unpacked := 10 * unpacked(shiftright(digits, 4)) + bitand(digits, 15)
end;

function days_in(month, year: integer): integer;
begin
  if month in [4, 6, 9, 11] then days_in := 30
  else if month <> 2 then days_in := 31
  else if (year mod 4 = 0) and ((year mod 100 <> 0) or (year mod 400 = 0)) then days_in := 29
  else days_in := 28
end;

procedure todays_date(alfa_at: integer);
var
  now: clock_reading;
  year, month, day: integer;
begin
  read_clock(now);
  day := unpacked(shiftright(now.packed_date, 4));
  year := 1900 + day div 1000;
  day := day mod 1000;
  month := 1;
  while day > days_in(month, year) do
  begin
    day := day - days_in(month, year);
    month := month + 1
  end;
  if dialect in cdc_formats then store(alfa_at, year mod 100, month, day, '/')
  else if dialect in long_dates then store(alfa_at, month, day, year, '-')
  else store(alfa_at, day, month, year mod 100, '/')
end;
