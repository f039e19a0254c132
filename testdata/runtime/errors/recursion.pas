(* The stack meets the heap; the PARM chooses the calls that are shown. *)
(* p8000: flags --region 256K --parm 2,1 *)
(* p8000: status 8 *)
(* p8000: stderr in DESCEND: stack overflow *)
(* p8000: stdout calls omitted *)
(* p8000: stdout Called from ABYSS, line 17 *)
program abyss(output);

function descend(depth: integer): integer;
  var below: integer;
begin
  below := descend(depth + 1);
  descend := below div 2 + depth
end;

begin
  writeln(descend(0))
end.
