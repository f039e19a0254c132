{ p8000: dialect pascal-r }
{ Each form of constructor, quantifier and operator, on a database that is not external. }
program forms(output);
type kind = (tool, bolt, wire);
     tint = (red, blue, grey);
     item = record sort: kind; paint: tint; title: alfa; price: integer end;
     items = relation <title> of item;
     firm = record firmname, town: alfa; phone: integer end;
     trade = database
               parts: items;
               firms: relation <firmname, town> of firm;
               orders: relation <title, firmname, town> of
                         record firmname, town, title: alfa; quantity: integer end
             end;
var shop: trade;
    old, fresh: items;
    one: item;
    demand: relation <title, quantity> of record title: alfa; quantity: integer end;
    p: ^firm;
    k, least: integer;

procedure show(r: items);
begin
  write(size(r):2, ':');
  for each x in r: true do write(' ', x.title, ord(x.sort):1, ord(x.paint):1, x.price:4);
  writeln
end;

procedure average(r: items; var mean: integer);
  var sum: integer;
begin
  sum := 0;
  for each x in r: true do sum := sum + x.price;
  mean := sum div size(r)
end;

begin
  one := <bolt, grey, 'coach bolt', 7>;
  old := [one, <tool, red, 'tin snips ', 30>, <wire, blue, 'fuse wire ', 3>];
  fresh := [<tool, blue, 'bench vice', 90>, <bolt, red, 'eye bolt  ', 5>];
  shop.parts :+ old;
  shop.parts :+ fresh;
  shop.firms := [<'Hansen    ', 'Kiel      ', 431>, <'Hansen    ', 'Bremen    ', 421>];
  with shop do
    orders := [<'Hansen    ', 'Kiel      ', 'eye bolt  ', 200>,
               <'Hansen    ', 'Bremen    ', 'eye bolt  ', 200>,
               <'Hansen    ', 'Bremen    ', 'tin snips ', 2>];
  show([one]);
  show([each x in old: x.sort = tool]);
  show([each a in old: a.paint = one.paint, each b in fresh: true]);
  show([one, each a in old: a.price < 5, < >, fresh['eye bolt  '], fresh['none      ']]);
  writeln(size([each o in shop.orders: some x in fresh (o.title = x.title)]));

  { A projection has each of its elements once. }
  k := 1;
  demand := [<o.title, o.quantity> of each o in shop.orders: o.quantity > k];
  for each d in demand: true do writeln(d.title, d.quantity:4);
  { Its fields keep their names, and several ranges without one give all their fields. }
  for each x in [<o.town, x.price> of each o in shop.orders, each x in old: o.title = x.title]:
      true do writeln(x.town, x.price:4);
  for each x in [each f in shop.firms, each d in demand: f.phone > 430]: x.quantity > 2 do
    writeln(x.town, x.title, x.quantity:4);

  new(p);
  p^.firmname := 'Hansen    ';
  writeln(shop.orders['tin snips ', p^.firmname, 'Bremen    '].quantity);
  writeln(some x in old (x.price < 7), all x in old (x.price < 7):6,
    not some x in old (x.price > 30) and all x in [each y in old: false] (false):6);
  with shop do
    writeln(all f in firms some o in orders ((o.town = f.town) and (o.quantity = 200)),
      some x in parts all f in firms some o in orders ((o.title = x.title) and (o.town = f.town)):6,
      all x in parts all y in parts ((x.price = y.price) <= (x = y)):6);
  writeln(old <= shop.parts, old < shop.parts:6, old >= shop.parts:6, shop.parts > fresh:6,
    old = old:6, old <> old:6, old < old:6, old = []:6, [] <= old:6, [< >] = []:6);
  writeln((old <= shop.parts) = all a in old some b in shop.parts (a = b));
  writeln(fresh['bench vice'] in shop.parts, one in fresh:6, <bolt, grey, 'coach bolt', 8> in old:6,
    one = old['coach bolt']:6, old['a         '] = old['b         ']:6, one <> < >:6);

  old['fuse wire '] := < >;
  fresh := [each x in old: x.price > k];
  fresh :+ [<bolt, red, 'wing nut  ', 7>];
  fresh :- [each x in old: x.sort <> bolt];
  show(fresh);
  k := 30;
  old['tin snips '].paint := grey;
  fresh['coach bolt'].price := 8;
  shop.parts :& [each x in fresh: true, each x in old: x.price = k];
  show(shop.parts);
  with shop, one do
    if not some o in orders (o.title = title) then parts[title] := < >;
  least := maxint;
  for each x in shop.parts: x.paint = blue do if x.price < least then least := x.price;
  average(shop.parts, k);
  writeln(size(shop.parts), least, k)
end.
