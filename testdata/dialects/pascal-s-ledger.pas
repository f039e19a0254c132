(* p8000: dialect pascal-s *)
program ledger(input, output);
const accounts = 4; credit = '+';
type account = record
                 entries: integer;
                 balance: real;
                 overdrawn: boolean
               end;
     book = array [1..accounts] of account;
var now, start: book;
    i, number: integer;
    amount: real;
    sign: char;

procedure post(var a: account; amount: real);
begin
  a.entries := a.entries + 1;
  a.balance := a.balance + amount;
  a.overdrawn := a.overdrawn or (a.balance < 0)
end;

function richest(b: book): integer;
  var i, best: integer;
begin
  best := 1;
  for i := 2 to accounts do if b[i].balance > b[best].balance then best := i;
  richest := best
end;

begin
  for i := 1 to accounts do
    begin now[i].entries := 0; now[i].balance := 25 * i; now[i].overdrawn := false end;
  start := now;
  while not eof do
    begin
      readln(sign, number, amount);
      case sign of
        credit: post(now[number], amount);
        '-': post(now[number], -amount);
        '*': post(now[number], now[number].balance * amount / 100)
      end
    end;
  for i := accounts downto 1 do
    begin
      write(i:2, now[i].entries:3, now[i].balance:9:2, round(now[i].balance - start[i].balance):6);
      if now[i].overdrawn then write(' was overdrawn');
      writeln
    end;
  writeln(' richest', richest(start):2, richest(now):2)
end.
