(* Every kind of value in the dump. *)
(* p8000: flags -O0 *)
(* p8000: status 8 *)
(* p8000: stderr variables.pas:24: run-time error in INSPECT: value out of range: 13 is not in 1..12 *)
(* p8000: stdout In INSPECT, line 24 of *)
(* p8000: stdout Called from KINDS, line 30 of *)
(* p8000: stdout COUNT    = -42 *)
(* p8000: stdout WEIGHT   = 2.500000000000E-01 *)
(* p8000: stdout LETTER   = 'Q' *)
(* p8000: stdout NAME     = 'LOVELACE' *)
(* p8000: stdout READY    = <TRUE> *)
(* p8000: stdout SHADE    = GREEN *)
(* p8000: stdout NOTHING  = <NIL> *)
(* p8000: stdout FRESH    = @ *)
(* p8000: stdout MONTH    = <UNDEFINED> *)
(* p8000: stdout TOTAL    = 13 *)
program kinds(output);
var year: integer;

procedure inspect(count: integer; var total: integer);
  var weight: real; letter: char; name: alfa; ready: boolean; shade: (red, green, blue);
    nothing, fresh: ^integer; month: 1..12;
begin weight := 0.25; letter := 'Q'; name := 'LOVELACE'; ready := true; shade := green;
  nothing := nil; new(fresh); month := total;
  writeln(count, weight, letter, name, ready, ord(shade), nothing = fresh, month)
end;

begin
  year := 13;
  inspect(-42, year)
end.
