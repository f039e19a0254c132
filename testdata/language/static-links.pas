(* Outer variables, reached directly, through a sibling and through a routine parameter. *)
(* p8000: dialect pascal8000 aaec1978 *)
program links(output);

procedure outer(depth: integer; procedure report);
  label 1;
  var count: integer;
  procedure bump; begin count := count + 1 end;
  procedure middle;
    procedure inner; begin bump; if count = 3 then goto 1 end;
  begin while true do inner end;
  procedure mine; begin writeln('depth', depth:2, ' counted', count:2) end;
begin
  count := depth;
  middle;
1: count := count + depth;
  if depth < 2 then outer(depth + 1, mine);
  report
end;

procedure last; begin writeln('done') end;

begin outer(0, last) end.
