(* p8000: dialect pascal8000 aaec1978 *)
program shapes(output);
type form = (dot, ring, box, note);
     shape = record
       id: integer;
       case kind: form of
         dot: ();
         ring: (radius: real);
         box: (width: integer;
               case square: boolean of
                 true: ();
                 false: (height: integer));
         note: (words: alfa; size: 1..72)
     end;
     either = record case boolean of true: (n: integer); false: (c: char; x: real) end;
var list: array[1..5] of shape; t: shape; i: integer; e: either;

procedure show(s: shape);
begin
  write(s.id:3);
  with s do
    case kind of
      dot: writeln(' dot');
      ring: writeln(' ring', 3.14159 * sqr(radius):9:3);
      box: if square then writeln(' square', sqr(width):5) else writeln(' box', width * height:5);
      note: writeln(' note ', words, size:3)
    end
end;

begin
  for i := 1 to 5 do list[i].id := i;
  list[1].kind := dot;
  with list[2] do begin kind := ring; radius := 2.5 end;
  with list[3] do begin kind := box; width := 7; square := true end;
  with list[4] do begin kind := box; width := 7; square := false; height := 3 end;
  with list[5] do begin kind := note; words := 'Exit ->.'; size := 12 end;
  for i := 1 to 2 do begin t := list[i]; list[i] := list[6 - i]; list[6 - i] := t end;
  for i := 1 to 5 do show(list[i]);
  e.n := 44; write(e.n:4);
  e.c := 'q'; e.x := 6.5; writeln(e.c:2, e.x:6:1)
end.
