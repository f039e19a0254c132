{ p8000: dialect pascal-r }
program update(output);
type word = packed array [1..5] of char;
     item = record code: integer; name: word; price: integer end;
     items = relation <code> of item;
var stock, offers, saved: items;
    one: item;

procedure show(var r: items);
  var e: item;
begin
  write(size(r):2, ':':1);
  low(r, e);
  while not eor(r) do
    begin write(e.code:3, e.name:6, e.price:3); next(r, e) end;
  writeln
end;

{ A relation passed by value is a copy. }
procedure dropcheap(r: items);
begin r :- [each e in r: e.price < 20]; show(r) end;

begin
  stock := []; show(stock);
  stock := [<30, 'hinge', 12>, <10, 'screw', 2>, <20, 'latch', 25>]; show(stock);
  saved := stock;
  { Insertion leaves an element alone when its key is already there. }
  offers := [<20, 'catch', 19>, <40, 'wheel', 60>];
  stock :+ offers; show(stock);
  { Replacement ignores an element whose key is not there. }
  stock :& [<10, 'screw', 3>, <50, 'chain', 44>, <20, 'catch', 19>]; show(stock);
  dropcheap(stock);
  one.code := 5; one.name := 'rivet'; one.price := 1;
  stock :+ [one]; show(stock);
  stock :- [<30, 'hinge', 12>, <99, 'ghost', 0>]; show(stock);
  stock :- offers; show(stock);
  stock :& [each e in saved: e.price < 20]; show(stock);
  stock :- stock; show(stock);
  show(saved)
end.
