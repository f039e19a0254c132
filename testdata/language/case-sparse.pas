(* p8000: dialect pascal8000 aaec1978 *)
program sparse(output);
const big = 1000000;
var probe: array[1..14] of integer; i: integer;
value probe := (# -1000000, -70000, -4097, -1, 0, 255, 256, 4095, 4096, 32768, 65536,
                  1000000, 1000001, 2000000000 #);

function kind(n: integer): integer;
begin
  case n of
    -big: kind := 1;
    -70000, 65536: kind := 2;
    -1: kind := 3;
    255: kind := 4;
    4090..4095: kind := 5;
    32768: kind := 6;
    big: kind := 7;
    2000000000: kind := 8;
    else: kind := 0
  end
end;

begin
  for i := 1 to 14 do writeln(probe[i], kind(probe[i]):3);
  for i := 1 to 4 do
    case 10 ** i of
      10000: writeln(' myriad');
      10: write(' ten');
      1000: write(' thousand');
      100: write(' hundred')
    end
end.
