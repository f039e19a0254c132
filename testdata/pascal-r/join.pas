{ p8000: dialect pascal-r }
program join(output);
type client = record id, region: integer end;
     order = record number, buyer, amount: integer end;
     sale = record number, region, amount: integer end;
var clients: relation <id> of client;
    orders: relation <number> of order;
    sales: relation <number> of sale;
    sums: array [0..4] of integer;
    s: sale;
    i, seed, check: integer;

function random(limit: integer): integer;
begin seed := (seed * 1103 + 12347) mod 65521; random := seed mod limit end;

begin
  seed := 1980; clients := []; orders := [];
  for i := 1 to 120 do clients :+ [<2 * i, i mod 5>];
  for i := 1 to 2000 do
    begin
      s.region := random(260); s.amount := random(500);
      orders :+ [<(i * 773) mod 2003, s.region, s.amount>]
    end;
  sales := [<o.number, c.region, o.amount> of each o in orders, each c in clients:
              o.buyer = c.id];
  writeln(size(clients):6, size(orders):6, size(sales):6);
  for i := 0 to 4 do sums[i] := 0;
  for each x in sales: true do sums[x.region] := sums[x.region] + x.amount;
  for i := 0 to 4 do write(sums[i]:8);
  writeln;
  { This sum depends on the key order. }
  check := 0; low(sales, s);
  while not eor(sales) do
    begin check := (check * 31 + s.number + s.amount) mod 1000003; next(sales, s) end;
  writeln(check:8);
  writeln(size([each c in clients: all o in orders ((o.buyer <> c.id) or (o.amount < 450))]):6);
  orders :- [each o in orders: not (sales[o.number] in sales)];
  writeln(size(orders):6)
end.
