{ p8000: dialect pascal-r }
{ The signs that Pascal/R gives a second meaning, written as tightly as they can be. }
program signs(output);
type pair=record a:-5..5; b:boolean end;
var r:relation<a>of pair; e:pair; s:packed relation<b,a>of pair;
    value,loop,forall,relations,databases:integer;
begin
  value:=2; loop:=1; forall:=0; relations:=3; databases:=4;
  r:=[<-1,value>loop>,<+2,value>=3>,<3,value<loop>,<4,value<>loop>,<5,(value>loop)>];
  r:+[<0,value in[1..2]>]; r:-[<3,false>]; r:&[<2,not false>];
  r : + [<1, value = loop>];
  for each x in r:-x.a<0 do write(x.a:+2,x.b:6);
  writeln;
  e:=<1,false>;
  writeln(<1,false>=e,e=<1,false>:6,<1,true><>e:6,<1,false>=<1,false>:6,<1,false>in r:6);
  writeln(r[3]=<>,r[3]<><>:6,<>=r[3]:6,<>in r:6,[<>]=[]:6,[<1,2>]=[<1,2.0>]:6);
  s:=(.each x in(r):x.b.);
  case value of 1:; 2:s:-s end;
  writeln(size(s),relations+databases+forall)
end.
