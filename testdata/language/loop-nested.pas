(* p8000: dialect pascal8000 aaec1978 *)
program nested(output);
var a, b, c, target: integer; e: 0..63;
begin
  for target := 1 to 3 do
    begin
      a := 0;
      loop until hit, miss:
        a := a + 1; b := a;
        if a > 20 then miss;
        loop
          b := b + 1;
          if b > 25 then exit;
          for c := b to 30 do
            if (a * a + b * b = c * c) and (a > target * target * 3) then hit
        end
      postlude
        hit: writeln(' legs', a:3, b:3);
        miss: writeln(' none for', target:2)
      end
    end;
  a := 0;
  loop until done:
    a := a + 1; b := 0;
    loop until done:
      b := b + 1;
      if b = a then done
    postlude done: write(' inner', b:2)
    end;
    if a = 3 then done
  postlude done: writeln(' outer', a:2)
  end;
  { an event leaves a forall, and a postlude raises an outer event }
  loop until finished:
    loop until big:
      forall e in [3, 12, 40, 50] do begin a := e; if e > 30 then big end
    postlude big: begin write(' big', a:3); finished end
    end;
    write(' not reached')
  postlude finished: writeln(' finished')
  end
end.
