(* More local files take turns than the region has frames for, in an order that keeps changing. *)
(* p8000: flags --region 160K *)
program inturn(output);
const files = 40; turns = 6000;
type item = array [1..25] of integer;
var f: array [1..files] of file of item;
    written, taken, edition: array [1..files] of integer;
    isread: array [1..files] of boolean;
    x: item; seed, turn, k, n, checked, wrong: integer;

function random(limit: integer): integer;
begin
  seed := (seed * 75 + 74) mod 65537;
  random := seed mod limit
end;

procedure begin_again(k: integer);
begin
  rewrite(f[k]);
  written[k] := 0; edition[k] := edition[k] + 1; isread[k] := false
end;

begin
  seed := 1; checked := 0; wrong := 0;
  for n := 1 to 25 do x[n] := 0;
  for k := 1 to files do begin edition[k] := 100 * k; begin_again(k) end;
  for turn := 1 to turns do
  begin
    k := random(files) + 1;
    if not isread[k] then
    begin
      written[k] := written[k] + 1;
      x[1] := written[k]; x[25] := edition[k]; write(f[k], x);
      if random(30) = 0 then begin reset(f[k]); taken[k] := 0; isread[k] := true end
    end
    else if not eof(f[k]) then
    begin
      read(f[k], x); taken[k] := taken[k] + 1; checked := checked + 1;
      if (x[1] <> taken[k]) or (x[25] <> edition[k]) then wrong := wrong + 1
    end
    else
    begin
      if taken[k] <> written[k] then wrong := wrong + 1;
      if odd(turn) then begin_again(k) else begin extend(f[k]); isread[k] := false end
    end
  end;
  writeln(checked > 2000, wrong:2)
end.
